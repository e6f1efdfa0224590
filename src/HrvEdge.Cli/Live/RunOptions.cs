using HrvEdge.Analysis;
using HrvEdge.Devices;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;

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

    /// <summary>Null for the embedded broker.</summary>
    public BrokerAddress? Broker { get; init; }

    public int ListenPort { get; init; } = BrokerAddress.PlainPort;

    public DeviceId? Device { get; init; }

    public bool Wave { get; init; } = true;
}
