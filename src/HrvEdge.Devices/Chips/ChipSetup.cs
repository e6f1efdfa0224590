using System.Device.I2c;
using System.Device.Spi;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Chips;

/// <summary>The steps that the chips' set-ups share.</summary>
internal static class ChipSetup
{
    // What every chip here allows, at its lowest supply voltage.
    private const int SpiHertz = 1_000_000;
    private const int HighestBus = 99;

    public static SpiConnectionSettings Spi(SourceSettings settings, SpiMode mode) =>
        new(settings.WholeNumber("bus", 0, HighestBus), settings.WholeNumber("cs", 0, HighestBus))
        {
            Mode = mode,
            ClockFrequency = SpiHertz,
        };

    public static I2cConnectionSettings I2c(SourceSettings settings, int address) =>
        new(settings.WholeNumber("bus", 1, HighestBus), address);

    /// <summary>The channels that a text such as <c>1=ecg</c> chooses, and their places among the inputs.</summary>
    public static (ChannelInfo[] Channels, int[] Inputs) Choose(
        string text, string[] names, string source, double hertz)
    {
        ChannelChoice[] choices = ChannelChoice.Parse(text);
        int[] inputs = ChannelChoice.Locate(choices, names, source);
        return ([.. choices.Zip(inputs, (choice, input) => new ChannelInfo(names[input], choice.Kind, hertz))], inputs);
    }

    /// <summary>Sets a chip going on a bus, and closes the bus if that fails.</summary>
    public static TChip Start<TBus, TChip>(TBus bus, Func<TBus, TChip> start)
        where TBus : IDisposable
    {
        try
        {
            return start(bus);
        }
        catch
        {
            bus.Dispose();
            throw;
        }
    }
}
