using System.Buffers.Binary;
using static HrvEdge.Emulators.Board;

namespace HrvEdge.Emulators;

/// <summary>An ADS1115's four registers, its conversions and its ready pin.</summary>
/// <param name="board">The host.</param>
/// <param name="volts">The voltage on an input, from 0, at a time.</param>
/// <param name="address">As its ADDR pin is tied.</param>
internal sealed class Ads1115Emulator(Board board, Func<int, double, double> volts, int address = 0x48)
    : I2cChipEmulator(board, address)
{
    private const int Result = 0, Config = 1, Low = 2, High = 3;
    private const int TopBit = 0x8000, SingleShot = 0x0100;

    private static readonly int[] AtReset = [0x0000, 0x0583, 0x8000, 0x7FFF];
    private static readonly double[] FullScales = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];

    private readonly int[] _registers = [.. AtReset];
    private int _pointer;
    private bool _isBusy;

    /// <summary>An ADS1015 has the same registers, and other rates.</summary>
    public int[] Rates { get; init; } = [8, 16, 32, 64, 128, 250, 475, 860];

    /// <summary>The GPIO pin that ALERT is wired to.</summary>
    public int ReadyPin { get; init; } = 17;

    public bool IsConverting => _isBusy;

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        Require(bytes is [< 4] or [> 0 and < 4, _, _], "a pointer up to 3, and at most a word for a writable register");
        _pointer = bytes[0];
        if (bytes.Length == 3)
        {
            int word = BinaryPrimitives.ReadUInt16BigEndian(bytes[1..]);
            _registers[_pointer] = _pointer == Config ? word & ~TopBit : word;

            // A running conversion ends with its old settings, and no start is taken meanwhile.
            if (_pointer == Config && !_isBusy && (word & (TopBit | SingleShot)) != SingleShot)
            {
                Begin();
            }
        }
    }

    public override void Read(Span<byte> bytes)
    {
        Require(bytes.Length == 2, "reads of one word");
        int idle = _pointer == Config && !_isBusy ? TopBit : 0;
        BinaryPrimitives.WriteUInt16BigEndian(bytes, (ushort)(_registers[_pointer] | idle));
    }

    protected override void PowerOn()
    {
        AtReset.CopyTo(_registers, 0);
        (_pointer, _isBusy) = (0, false);
    }

    private void Begin()
    {
        (int config, double start) = (_registers[Config], Board.Seconds);
        Require((config & 0x4000) != 0, "single-ended inputs, as it is wired here");
        _isBusy = true;
        After(1.0 / Rates[(config >> 5) & 7], () =>
        {
            double code = volts((config >> 12) & 3, (start + Board.Seconds) / 2)
                / FullScales[(config >> 9) & 7] * 32768;
            _registers[Result] = (int)Math.Clamp(Math.Round(code), short.MinValue, short.MaxValue);
            _isBusy = false;
            if ((_registers[High] & ~_registers[Low] & TopBit) != 0 && (_registers[Config] & 3) != 3)
            {
                Require((_registers[Config] & 0x08) == 0, "an active-low ALERT for its falling edge to mean ready");
                Board.Fall(ReadyPin);
            }

            if ((_registers[Config] & SingleShot) == 0)
            {
                Begin();
            }
        });
    }
}
