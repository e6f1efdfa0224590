using HrvEdge.Analysis;
using HrvEdge.Devices.BioPlux;
using HrvEdge.Devices.Bitalino;
using HrvEdge.Devices.Chips;
using HrvEdge.Devices.Gpio;
using HrvEdge.Devices.OpenSignals;
using HrvEdge.Devices.Sampling;
using HrvEdge.Devices.Serial;
using HrvEdge.Devices.Simulation;

namespace HrvEdge.Devices;

/// <summary>Opens a source by the name that <c>--source</c> gives it.</summary>
internal static class Sources
{
    private const int MostSources = 8;

    // Each entry: how the source is written, and how to open it from the text after its colon.
    private static readonly (string Usage, Func<string, SourceOptions, Source> Open)[] All =
    [
        ("simulate", (settings, options) => new SimulatedSource(settings, options)),
        ("replay:FILE", ReplaySource.Open),
        ("bioplux:PORT|MAC", BioPluxDevice.Open),
        ("bitalino:PORT|MAC", BitalinoDevice.Open),
        ("opensignals:HOST:PORT", OpenSignalsDevice.Open),
        ("serial:PORT", SerialDevice.Open),
    ];

    // Each entry: a chip's name, and how to plan it from the text after the colon.
    private static readonly (string Name, Func<string, SourceOptions, ChipPlan> Plan)[] Chips =
    [
        ("mcp3008", (settings, options) => Mcp3x08.Plan(bits: 10, settings, options)),
        ("mcp3208", (settings, options) => Mcp3x08.Plan(bits: 12, settings, options)),
        ("ads1115", Ads1115.Plan),
        ("ads1292r", Ads1292R.Plan),
        ("max30102", Max30102.Plan),
    ];

    /// <summary>Every source as it is written, for help texts.</summary>
    public static string Usage => string.Join(", ", All.Select(s => s.Usage).Concat(Chips.Select(chip => chip.Name)));

    /// <summary>Opens one source, or several as one with <see cref="SourceSpec.Separator"/> between them.</summary>
    public static Source Open(string spec, SourceOptions options)
    {
        if (!(options.Speed > 0))
        {
            throw new UsageException($"--speed takes a number above 0, or max, not {options.Speed}.");
        }

        SourceSpec[] specs = Parse(spec, options);
        ChipPlan[] chips = [.. specs.Select(PlanOf).OfType<ChipPlan>()];
        Pins.RefuseShared(chips.SelectMany(chip => chip.Wiring.Pins));
        if (chips.GroupBy(chip => chip.Description).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new UsageException($"The {twice.Key} is given twice; name all its inputs in one --source.");
        }

        List<Source> parts = [];
        try
        {
            Array.ForEach(specs, one => parts.Add(Open(one)));
            return parts is [Source only] ? only
                : options.Speed == 1 || parts.Select(part => part.FollowsSpeed).Distinct().Count() == 1
                    ? new CombinedSource([.. parts], options with { Speed = parts[0].FollowsSpeed ? options.Speed : 1 })
                    : throw new UsageException("A sensor cannot keep up with --speed; leave the option out.");
        }
        catch
        {
            parts.ForEach(part => part.Dispose());
            throw;
        }
    }

    /// <summary>The sources that a text names, each as <see cref="Open(string, SourceOptions)"/> takes it.</summary>
    public static string[] Split(string spec) => SourceSpec.Split(spec, IsName);

    /// <summary>What one source needs of the machine, or null if it is no chip. It touches no hardware.</summary>
    public static Wiring? WiringOf(string spec, SourceOptions? options = null) =>
        PlanOf(SourceSpec.Parse(spec, options ?? new SourceOptions()))?.Wiring;

    /// <summary>Whether a source of this name is reached over a serial port or Bluetooth.</summary>
    public static bool TakesPort(string name) =>
        All.Any(source => source.Usage.StartsWith($"{name}:PORT", StringComparison.OrdinalIgnoreCase));

    private static SourceSpec[] Parse(string spec, SourceOptions options)
    {
        string[] texts = Split(spec);
        return texts.Length > MostSources
            ? throw new UsageException($"At most {MostSources} sources can be run at once, not {texts.Length}.")
            : texts.Length > 1 && options.Channels is not null
            ? throw new UsageException(
                "With several sources, name the inputs of each in place of --channels, as in mcp3008:ecg=1,ppg=2.")
            : Array.ConvertAll(texts, text => SourceSpec.Parse(text, options));
    }

    private static bool IsName(string name) => All.Select(source => source.Usage.Split(':')[0])
        .Concat(Chips.Select(chip => chip.Name))
        .Contains(name, StringComparer.OrdinalIgnoreCase);

    private static ChipPlan? PlanOf(SourceSpec spec) => Chips
        .FirstOrDefault(chip => chip.Name.Equals(spec.Name, StringComparison.OrdinalIgnoreCase))
        .Plan?.Invoke(spec.Argument, spec.Options);

    private static Source Open(SourceSpec spec)
    {
        foreach ((string usage, Func<string, SourceOptions, Source> open) in All)
        {
            if (usage.Split(':')[0].Equals(spec.Name, StringComparison.OrdinalIgnoreCase))
            {
                return spec.Argument.Length > 0 || !usage.Contains(':')
                    ? open(spec.Argument, spec.Options)
                    : throw new UsageException($"The source '{spec.Name}' is incomplete; write it as {usage}.");
            }
        }

        return PlanOf(spec) is { } plan
            ? new ChipSource(plan, spec.Options)
            : throw new UsageException($"There is no source '{spec.Name}'; choose from {Usage}.");
    }
}
