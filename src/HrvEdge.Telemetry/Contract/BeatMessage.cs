using System.Text.Json.Serialization;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Telemetry.Contract;

internal sealed record BeatMessage : DurableMessage
{
    public required double TimeS { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? RrMs { get; init; }

    public required string Label { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Reason { get; init; }

    /// <summary>Whether the interval is normal-to-normal, and so counts towards HRV.</summary>
    public bool Nn { get; init; }

    public static BeatMessage From(Beat beat) => new()
    {
        TimeS = beat.TimeUs / 1e6,
        RrMs = beat.IntervalUs > 0 ? beat.IntervalUs / 1e3 : null,
        Label = beat.Label.Name(),
        Reason = beat.Reason == BeatReason.None ? null : beat.Reason.Name(),
        Nn = beat.IsNormalToNormal,
    };

    public override bool IsPlausible() =>
        base.IsPlausible() && IsTime(TimeS) && RrMs is null or (> 0 and < 1e7) && Topic.IsName(Label);
}
