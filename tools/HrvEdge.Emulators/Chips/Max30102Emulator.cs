using static HrvEdge.Emulators.Board;

namespace HrvEdge.Emulators;

/// <summary>A MAX30102's registers and FIFO, with red and infrared on.</summary>
/// <param name="board">The host.</param>
/// <param name="light">What comes back from an LED (0 red, 1 infrared) at a time, in nA for each of its mA.</param>
internal sealed class Max30102Emulator(Board board, Func<int, double, double> light) : I2cChipEmulator(board, 0x57)
{
    private const int Status = 0x00, WritePointer = 0x04, Overflow = 0x05, ReadPointer = 0x06, Data = 0x07;
    private const int FifoConfig = 0x08, Mode = 0x09, Spo2Config = 0x0A, RedCurrent = 0x0C;
    private const int FifoLength = 32;

    private static readonly int[] Rates = [50, 100, 200, 400, 800, 1000, 1600, 3200];
    private static readonly int[] TopRates = [1600, 1000, 800, 400];

    // Power ready is set from the start.
    private readonly byte[] _registers = [0x01, .. new byte[255]];
    private readonly byte[][] _fifo = [.. Enumerable.Range(0, FifoLength).Select(_ => new byte[6])];
    private int _pointer;
    private bool _isFull;

    public byte PartId { get; init; } = 0x15;

    /// <summary>Whether ambient light overwhelms it at a time.</summary>
    public Func<double, bool> IsDazzled { get; init; } = _ => false;

    public bool IsLit => _registers[Mode] == 0x03;

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        _pointer = bytes[0];
        foreach (byte value in bytes[1..])
        {
            Require((_registers[Mode] & 0x40) == 0, "its reset to end before it is written to");
            Require(_pointer is (>= 2 and <= 6) or (>= 8 and <= 0x0A) or 0x0C or 0x0D, "a writable register");
            _registers[_pointer] = value;
            _isFull &= _pointer is not (WritePointer or ReadPointer);
            if (_pointer++ == Mode)
            {
                SetMode(value);
            }
        }
    }

    public override void Read(Span<byte> bytes)
    {
        for (int at = 0; at < bytes.Length;)
        {
            if (_pointer != Data)
            {
                bytes[at++] = _pointer == 0xFF ? PartId : _registers[_pointer];
                _registers[_pointer] = _pointer <= 1 ? (byte)0 : _registers[_pointer];
                _pointer = (_pointer + 1) & 0xFF;
                continue;
            }

            Require(bytes.Length - at >= 6, "its FIFO to be read in whole samples");
            Require(_isFull || _registers[ReadPointer] != _registers[WritePointer], "no read from an empty FIFO");
            _fifo[_registers[ReadPointer]].CopyTo(bytes[at..]);
            _registers[ReadPointer] = (byte)((_registers[ReadPointer] + 1) % FifoLength);
            (_registers[Overflow], _isFull) = (0, false);
            at += 6;
        }
    }

    protected override void PowerOn()
    {
        Array.Clear(_registers);
        (_registers[Status], _isFull) = (0x01, false);
    }

    private void SetMode(byte mode)
    {
        Halt();
        if ((mode & 0x40) != 0)
        {
            // Unlike power-on, a reset does not set power ready.
            _registers.AsSpan(1).Clear();
            (_registers[Mode], _isFull) = (0x40, false);
            After(0.002, () => _registers[Mode] = 0);
        }
        else if ((mode & 0x80) == 0)
        {
            Require(mode == 0x03, "red and infrared, the one mode that is emulated");
            Require((_registers[FifoConfig] & 0x10) == 0, "no roll-over, with which its counter is not described");
            Require(
                Rates[(_registers[Spo2Config] >> 2) & 7] <= TopRates[_registers[Spo2Config] & 3], "a shorter pulse");
            Begin();
        }
    }

    private void Begin()
    {
        int averaged = 1 << Math.Min(5, _registers[FifoConfig] >> 5);
        double step = 1.0 / Rates[(_registers[Spo2Config] >> 2) & 7];
        After(averaged * step, () =>
        {
            Store(led => Enumerable.Range(0, averaged).Average(n => light(led, Board.Seconds - (n * step / Pace))));
            Begin();
        });
    }

    private void Store(Func<int, double> meanLight)
    {
        _registers[Status] |= (byte)(IsDazzled(Board.Seconds) ? 0x60 : 0x40);
        if (_isFull)
        {
            _registers[Overflow] = (byte)Math.Min(0x1F, _registers[Overflow] + 1);
            return;
        }

        byte[] slot = _fifo[_registers[WritePointer]];
        for (int led = 0; led < 2; led++)
        {
            double share = meanLight(led) * 0.2 * _registers[RedCurrent + led]
                / (2048 << ((_registers[Spo2Config] >> 5) & 3));
            int unused = 3 - (_registers[Spo2Config] & 3);
            int code = (int)Math.Clamp(Math.Round(share * (1 << 18)), 0, 0x3FFFF) >> unused << unused;

            // The top six bits are not defined. Ones there catch a host that does not mask them.
            (slot[3 * led], slot[(3 * led) + 1], slot[(3 * led) + 2]) =
                ((byte)(0xFC | (code >> 16)), (byte)(code >> 8), (byte)code);
        }

        _registers[WritePointer] = (byte)((_registers[WritePointer] + 1) % FifoLength);
        _isFull = _registers[WritePointer] == _registers[ReadPointer];
    }
}
