using HrvEdge.Analysis;
using HrvEdge.Devices.Adc;
using HrvEdge.Devices.BioPlux;
using HrvEdge.Devices.Bitalino;
using HrvEdge.Devices.OpenSignals;
using HrvEdge.Devices.Serial;
using HrvEdge.Devices.Simulation;

namespace HrvEdge.Devices;

/// <summary>Opens a source by the name that <c>--source</c> gives it.</summary>
internal static class Sources
{
    // Each entry: how the source is written, and how to open it from the text after its colon.
    private static readonly (string Usage, Func<string, SourceOptions, Source> Open)[] All =
    [
        ("simulate", (settings, options) => new SimulatedSource(settings, options)),
        ("replay:FILE", ReplaySource.Open),
        ("bioplux:PORT|MAC", BioPluxDevice.Open),
        ("bitalino:PORT|MAC", BitalinoDevice.Open),
        ("opensignals:HOST:PORT", OpenSignalsDevice.Open),
        ("serial:PORT", SerialDevice.Open),
        ("mcp3008", (settings, options) => Mcp3x08.Open(bits: 10, settings, options)),
        ("mcp3208", (settings, options) => Mcp3x08.Open(bits: 12, settings, options)),
    ];

    /// <summary>Every source as it is written, for help texts.</summary>
    public static string Usage => string.Join(", ", All.Select(source => source.Usage));

    public static Source Open(string spec, SourceOptions options)
    {
        if (!(options.Speed > 0))
        {
            throw new UsageException($"--speed takes a number above 0, or max, not {options.Speed}.");
        }

        string[] parts = spec.Split(':', 2);
        string argument = parts.Length == 2 ? parts[1] : "";
        foreach ((string usage, Func<string, SourceOptions, Source> open) in All)
        {
            if (usage.Split(':')[0].Equals(parts[0], StringComparison.OrdinalIgnoreCase))
            {
                return argument.Length > 0 || !usage.Contains(':')
                    ? open(argument, options)
                    : throw new UsageException($"The source '{spec}' is incomplete; write it as {usage}.");
            }
        }

        throw new UsageException($"There is no source '{parts[0]}'; choose from {Usage}.");
    }
}
