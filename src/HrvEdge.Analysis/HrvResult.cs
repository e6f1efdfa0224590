using HrvEdge.Analysis.Quality;

namespace HrvEdge.Analysis;

/// <summary>The HRV of one window or span. Every metric has either a value or a reason, never both.</summary>
/// <param name="Start">From the start of the recording.</param>
/// <param name="End">From the start of the recording.</param>
/// <param name="Metrics">Each metric by key, in the order of the metric table; null where it is withheld.</param>
/// <param name="Withheld">For each withheld metric, the reason in plain words.</param>
/// <param name="Quality">What the signal was like.</param>
public sealed record HrvResult(
    TimeSpan Start,
    TimeSpan End,
    IReadOnlyDictionary<string, double?> Metrics,
    IReadOnlyDictionary<string, string> Withheld,
    SpanQuality Quality)
{
    /// <summary>The settings that gave these numbers; null only in a result read from a message without them.</summary>
    public AnalysisSettings? Settings { get; init; }
}
