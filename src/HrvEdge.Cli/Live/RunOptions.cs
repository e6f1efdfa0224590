using HrvEdge.Analysis;
using HrvEdge.Devices;
using HrvEdge.Formats;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Cli.Live;

/// <summary>What the user asked of <c>hrvedge run</c>.</summary>
internal sealed record RunOptions
{
    public const string DefaultSource = "simulate";

    /// <summary>One source, or several with <see cref="SourceSpec.Separator"/> between them.</summary>
    public string Source { get; init; } = DefaultSource;

    public SourceOptions SourceOptions { get; init; } = new();

    /// <summary>Each serves the channels whose kind of signal it is made for.</summary>
    public IReadOnlyList<string> Detectors { get; init; } = [];

    public AnalysisSettings Settings { get; init; } = AnalysisSettings.Default;

    /// <summary>The settings for the replay of a recording, which start from its own.</summary>
    public Func<RecordedRun, AnalysisSettings> SettingsFor { get; init; } = run => run.Settings;

    public StoreOptions Store { get; init; } = new();

    public MqttOptions Mqtt { get; init; } = new();

    /// <summary>What the user should hear of before the run starts.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public DeviceId? Device { get; init; }

    /// <summary>The GPIO pin of the LED.</summary>
    public int? Led { get; init; }

    /// <summary>The GPIO pin of the marker button.</summary>
    public int? Button { get; init; }

    /// <summary>Every GPIO pin that the run takes, by the name of its setting.</summary>
    public IEnumerable<(string Name, int Number)> Pins => Sources.Split(Source)
        .SelectMany(spec => Sources.WiringOf(spec, SourceOptions)?.Pins ?? [])
        .Concat(Led is int led ? [("--led", led)] : [])
        .Concat(Button is int button ? [("--button", button)] : []);

    public bool Wave { get; init; } = true;
}
