using System.Text.Json.Serialization;
using HrvEdge.Analysis.Agreement;

namespace HrvEdge.Telemetry.Contract;

/// <summary>The pulse arrival time of a PPG channel over one window.</summary>
internal sealed record PatMessage : DurableMessage
{
    public required double StartS { get; init; }

    public required double EndS { get; init; }

    /// <summary>The ECG channel whose R waves it counts from.</summary>
    public required string Reference { get; init; }

    /// <summary>The median.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? PatMs { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? IqrMs { get; init; }

    public int Pairs { get; init; }

    public string? Withheld { get; init; }

    public static PatMessage From(ArrivalWindow window, string reference) => new()
    {
        StartS = window.StartS,
        EndS = window.EndS,
        Reference = reference,
        PatMs = window.QuartilesMs is [_, double median, _] ? Math.Round(median, 1) : null,
        IqrMs = window.QuartilesMs is [double lower, _, double upper] ? Math.Round(upper - lower, 1) : null,
        Pairs = window.Pairs,
        Withheld = window.Withheld,
    };

    public override bool IsPlausible() =>
        base.IsPlausible() && IsTime(StartS) && IsTime(EndS) && Topic.IsName(Reference)
        && double.IsFinite((PatMs ?? 0) + (IqrMs ?? 0));
}
