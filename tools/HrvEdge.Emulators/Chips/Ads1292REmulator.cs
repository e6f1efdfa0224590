using System.Device.Spi;
using HrvEdge.Devices;
using static HrvEdge.Emulators.Board;

namespace HrvEdge.Emulators;

/// <summary>An ADS1292R's commands, registers, data frames and DRDY pin. Unplugged, it reads as zeros.</summary>
/// <param name="board">The host.</param>
/// <param name="volts">The voltage across a channel, from 0, at a time.</param>
internal sealed class Ads1292REmulator(Board board, Func<int, double, double> volts) : ChipEmulator(board)
{
    private const int Config1 = 1, Config2 = 2, FirstChannel = 4, LeadOffSense = 7;
    private const double ResetSeconds = 9 / 128_000.0;

    private static readonly byte[] AtReset = [0x00, 0x02, 0x80, 0x10, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x02, 0x0C];
    private static readonly int[] Gains = [6, 1, 2, 3, 4, 8, 12];

    // The bits of each register that must be written as they are, and their values.
    private static readonly (int Mask, int Value)[] Fixed =
    [
        (0, 0), (0x78, 0), (0x84, 0x80), (0x12, 0x10), (0, 0), (0, 0), (0, 0), (0xC0, 0), (0xA0, 0), (0x02, 0x02),
        (0x79, 0x01), (0xF0, 0),
    ];

    private readonly byte[] _registers = [.. AtReset];
    private readonly byte[] _frame = new byte[9];
    private bool _isStreaming = true, _isReadyLow;
    private double _deafUntil;

    public byte Id { get; init; } = 0x73;

    public int ReadyPin { get; init; } = 17;

    /// <summary>The electrodes that are off at a time: from bit 3 down, 2N, 2P, 1N and 1P.</summary>
    public Func<double, int> ElectrodesOff { get; init; } = _ => 0;

    public IReadOnlyList<byte> Registers => _registers;

    public override SourceOptions Options => Board.Options with { OpenSpi = settings => new Bus(this, settings) };

    /// <summary>All the bytes of one chip-select pulse.</summary>
    public void Transfer(ReadOnlySpan<byte> sent, Span<byte> answer)
    {
        answer.Clear();
        if (!IsPlugged)
        {
            return;
        }

        Require(Board.Seconds >= _deafUntil, "nine modulator cycles after a reset");
        _isReadyLow = false;
        switch (sent)
        {
            case [0x06]:
                PowerOn();
                _deafUntil = Board.Seconds + ResetSeconds;
                break;
            case [0x08]:
                Halt();
                Begin();
                break;
            case [0x0A]:
                Halt();
                break;
            case [0x10 or 0x11]:
                _isStreaming = sent[0] == 0x10;
                break;
            case [>= 0x20 and < 0x60, _, ..]:
                Access(sent[0] & 0x1F, isWrite: sent[0] >= 0x40, sent[1] + 1, sent[2..], answer[2..]);
                break;
            default:
                Require(sent.Length == 9 && !sent.ContainsAnyExcept((byte)0), "nine zeros while a frame is read");
                _frame.AsSpan(0, _isStreaming ? 9 : 0).CopyTo(answer);
                break;
        }
    }

    protected override void PowerOn()
    {
        Halt();
        AtReset.CopyTo(_registers, 0);
        Array.Clear(_frame);
        _isStreaming = true;
    }

    private void Access(int first, bool isWrite, int count, ReadOnlySpan<byte> sent, Span<byte> answer)
    {
        Require(sent.Length == count && first + count <= _registers.Length, "chip select low for a whole command");

        // In continuous reading, register commands are ignored.
        for (int i = 0, register = first; i < count && !_isStreaming; i++, register++)
        {
            Require(!isWrite || (sent[i] & Fixed[register].Mask) == Fixed[register].Value, "its fixed bits kept");
            _registers[register] = isWrite ? sent[i] : _registers[register];
            answer[i] = isWrite ? (byte)0 : register == 0 ? Id : _registers[register];
        }
    }

    private void Begin()
    {
        double period = 1.0 / (125 << (_registers[Config1] & 7));
        After(period, () =>
        {
            int off = (_registers[Config2] & 0x40) != 0 ? ElectrodesOff(Board.Seconds) & _registers[LeadOffSense] : 0;
            Put(0, 0xC00000 | ((off & 0x0F) << 15));
            for (int channel = 0; channel < 2; channel++)
            {
                Put(1 + channel, Code(channel, Board.Seconds - (1.5 * period / Pace)));
            }

            // DRDY rises only at a clock, so a sample after one that was not read gives no edge.
            if (!_isReadyLow)
            {
                _isReadyLow = true;
                Board.Fall(ReadyPin);
            }

            Begin();
        });
    }

    private int Code(int channel, double seconds)
    {
        const int Most = (1 << 23) - 1;
        int set = _registers[FirstChannel + channel];
        Require((_registers[Config2] & 0x20) != 0, "its reference switched on");
        double reference = (_registers[Config2] & 0x10) != 0 ? 4.033 : 2.42;
        double input = (set & 0x8F) == 0 ? volts(channel, seconds) : 0;
        return (int)Math.Clamp(Math.Round(input * Gains[(set >> 4) & 7] / reference * Most), -Most - 1, Most);
    }

    private void Put(int word, int value) =>
        (_frame[3 * word], _frame[(3 * word) + 1], _frame[(3 * word) + 2]) =
            ((byte)(value >> 16), (byte)(value >> 8), (byte)value);

    private sealed class Bus(Ads1292REmulator chip, SpiConnectionSettings settings) : SpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => settings;

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Require(settings is { Mode: SpiMode.Mode1, DataFlow: DataFlow.MsbFirst }, "SPI mode 1, top bit first");
            Require(settings.ClockFrequency <= 1_024_000, "7.8 microseconds for each byte of a command");
            chip.Transfer(writeBuffer, readBuffer);
            chip.Board.Spend(8.0 * writeBuffer.Length / settings.ClockFrequency);
        }

        public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, new byte[buffer.Length]);

        public override void Read(Span<byte> buffer) => TransferFullDuplex(new byte[buffer.Length], buffer);
    }
}
