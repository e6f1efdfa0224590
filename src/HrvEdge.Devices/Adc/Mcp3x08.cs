using System.Device.Spi;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using Iot.Device.Adc;
using UnitsNet;

namespace HrvEdge.Devices.Adc;

/// <summary><c>mcp3008[:bus=N,cs=N]</c> and <c>mcp3208</c>: Microchip's eight-input converters, single-ended.</summary>
internal sealed class Mcp3x08 : IPolledConverter
{
    // What both chips allow at their lowest supply voltage.
    private const int ClockHertz = 1_000_000;

    private readonly Mcp3xxx _chip;
    private readonly int[] _inputs;

    private Mcp3x08(Mcp3xxx chip, int[] inputs) => (_chip, _inputs) = (chip, inputs);

    public static Source Open(int bits, string argument, SourceOptions options)
    {
        string name = bits == 10 ? "mcp3008" : "mcp3208";
        var settings = new SourceSettings(name, argument);
        var bus = new SpiConnectionSettings(settings.WholeNumber("bus", 0, 99), settings.WholeNumber("cs", 0, 99))
        {
            Mode = SpiMode.Mode0,
            ClockFrequency = ClockHertz,
        };
        settings.RefuseOthers();

        Frequency rate = Frequency.FromHertz(options.Hertz(name, usual: 250, least: 25, most: 2000));
        string[] pins = [.. Enumerable.Range(0, 8).Select(number => $"CH{number}")];
        ChannelChoice[] choices = ChannelChoice.Parse(options.Channels ?? "1=ecg");
        int[] inputs = ChannelChoice.Locate(choices, pins, name);
        ChannelInfo[] channels = [.. choices.Zip(
            inputs, (choice, input) => new ChannelInfo(pins[input], choice.Kind, rate) { Baseline = 1 << (bits - 1) })];

        string description = $"{name.ToUpperInvariant()} on /dev/spidev{bus.BusId}.{bus.ChipSelectLine}";
        Mcp3x08? converter = null;
        try
        {
            SpiDevice spi = options.OpenSpi(bus);
            converter = new Mcp3x08(bits == 10 ? new Mcp3008(spi) : new Mcp3208(spi), inputs);

            // The bus opens at its first transfer.
            converter.Convert(new int[inputs.Length]);
            return new PolledSource(converter, description, channels, options);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or PlatformNotSupportedException)
        {
            converter?.Dispose();
            throw new HrvEdgeException(
                $"The {description} cannot be read; switch SPI on with 'sudo raspi-config nonint do_spi 0', join the "
                + "group 'spi', and check the wiring.",
                e);
        }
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
            throw new IOException("The chip's answer lacks its null bit.", e);
        }
    }

    public void Dispose() => _chip.Dispose();
}
