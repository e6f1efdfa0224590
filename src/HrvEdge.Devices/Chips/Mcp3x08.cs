using System.Device.Spi;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Sampling;
using Iot.Device.Adc;

namespace HrvEdge.Devices.Chips;

/// <summary><c>mcp3008</c> and <c>mcp3208</c>: Microchip's eight-input converters, single-ended.</summary>
internal sealed class Mcp3x08 : IConverter
{
    private readonly Mcp3xxx _chip;
    private readonly int[] _inputs;

    private Mcp3x08(SpiDevice bus, int bits, int[] inputs)
    {
        (_chip, _inputs) = (bits == 10 ? new Mcp3008(bus) : new Mcp3208(bus), inputs);

        // The bus opens at its first transfer.
        Convert(new int[inputs.Length]);
    }

    public string Identity => "null bit in place (the chip has no id)";

    public static ChipPlan Plan(int bits, string argument, SourceOptions options)
    {
        string name = bits == 10 ? "mcp3008" : "mcp3208";
        var settings = new SourceSettings(name, argument);
        SpiConnectionSettings bus = ChipSetup.Spi(settings, SpiMode.Mode0);
        (ChannelInfo[] channels, int[] inputs) = ChipSetup.Choose(
            options.Channels ?? "1=ecg",
            [.. Enumerable.Range(0, 8).Select(number => $"CH{number}")],
            name,
            options.Hertz(name, usual: 250, least: 25, most: 2000));
        var plan = new ChipPlan(
            name.ToUpperInvariant(),
            DeviceFiles.PathOf(bus),
            Array.ConvertAll(channels, channel => channel with { Baseline = 1 << (bits - 1) }),
            () => ChipSetup.Start(options.OpenSpi(bus), spi => new Mcp3x08(spi, bits, inputs)))
        {
            LeadOffPins = LeadOffWatch.PinsOf(settings, channels),
        };
        settings.RefuseOthers();
        return plan;
    }

    public void Convert(Span<int> codes)
    {
        try
        {
            for (int channel = 0; channel < _inputs.Length; channel++)
            {
                codes[channel] = _chip.Read(_inputs[channel]);
            }
        }
        catch (InvalidOperationException e)
        {
            throw new IOException("Its answer lacks the null bit.", e);
        }
    }

    public void Dispose() => _chip.Dispose();
}
