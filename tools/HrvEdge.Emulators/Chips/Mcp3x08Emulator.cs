using System.Device.Spi;
using HrvEdge.Devices;
using static HrvEdge.Emulators.Board;

namespace HrvEdge.Emulators;

/// <summary>
/// An MCP3008 or MCP3208 on the SPI bus, clocked bit by bit as its data sheet describes. A host that breaks a rule gets
/// <see cref="NotSupportedException"/>, which no driver takes for a passing fault.
/// </summary>
/// <param name="settings">How the host set the bus up.</param>
/// <param name="bits">10 for an MCP3008, 12 for an MCP3208.</param>
/// <param name="convert">The code on an input now.</param>
internal sealed class Mcp3x08Emulator(SpiConnectionSettings settings, int bits, Func<int, int> convert) : SpiDevice
{
    // Clocks after the start bit: single-ended flag, three address bits, the sampling clock, then the null bit.
    private const int AddressEnd = 4;
    private const int NullBit = 6;

    public override SpiConnectionSettings ConnectionSettings => settings;

    /// <summary>Options that put a chip on the bus and play a recording into it as fast as it can be read.</summary>
    public static SourceOptions Attach(SourceOptions options, int bits, Playback playback)
    {
        var clock = new SteppedClock();
        return options with
        {
            Clock = clock,
            OpenSpi = bus => new Mcp3x08Emulator(bus, bits, input => playback.Code(input, clock.Seconds, bits) ?? 0),
        };
    }

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Require(settings.Mode is SpiMode.Mode0 or SpiMode.Mode3, "SPI mode 0 or 3");
        Require(settings is { DataFlow: DataFlow.MsbFirst, DataBitLength: 8 }, "bytes, most significant bit first");
        Require(settings.ClockFrequency <= (bits == 10 ? 1_350_000 : 1_000_000), "a slower clock at 2.7 V");
        Require(writeBuffer.Length == readBuffer.Length, "as many bits in as out");

        // The output floats until the null bit. Ones there catch a host that does not mask them.
        readBuffer.Fill(0xFF);
        int sinceStart = -1, command = 0, code = 0;
        for (int clock = 0; clock < 8 * writeBuffer.Length; clock++)
        {
            int mask = 0x80 >> (clock % 8);
            bool isHigh = (writeBuffer[clock / 8] & mask) != 0;
            sinceStart += sinceStart >= 0 || isHigh ? 1 : 0;
            if (sinceStart is > 0 and <= AddressEnd)
            {
                command = (command << 1) | (isHigh ? 1 : 0);
            }
            else if (sinceStart == AddressEnd + 1)
            {
                Require(command >= 8, "single-ended inputs, as it is wired here");
                code = convert(command - 8);
            }
            else if (sinceStart >= NullBit && !OutputBit(code, sinceStart - NullBit))
            {
                readBuffer[clock / 8] &= (byte)~mask;
            }
        }

        Require(sinceStart >= NullBit + bits, "a whole conversion within one chip-select pulse");
    }

    public override void Read(Span<byte> buffer) => Require(false, "full-duplex transfers");

    public override void Write(ReadOnlySpan<byte> buffer) => Require(false, "full-duplex transfers");

    // The null bit, the code from its top bit down, the code again from bit 1 up, then zeros.
    private bool OutputBit(int code, int sinceNull) =>
        Math.Abs(sinceNull - bits) is int bit && bit < bits && ((code >> bit) & 1) != 0;
}
