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

    public bool Wave { get; init; } = true;
}
