using HrvEdge.Core;

namespace HrvEdge.Analysis.Quality;

/// <summary>How far a window or span of a recording can be trusted.</summary>
public sealed record SpanQuality
{
    /// <summary>The state that lasted longest.</summary>
    public required SignalState State { get; init; }

    /// <summary>The share of the time spent in each state that occurred, from 0 to 100.</summary>
    public required IReadOnlyDictionary<SignalState, double> StatePercent { get; init; }

    /// <summary>The share of the time covered by normal-to-normal intervals, from 0 to 100.</summary>
    public required double CoveragePercent { get; init; }

    public required int Beats { get; init; }

    public required int EctopicBeats { get; init; }

    public required int DoubtfulBeats { get; init; }

    /// <summary>Why mean interval and heart rate cannot be trusted here, or null if they can.</summary>
    public string? RateDoubt { get; init; }

    /// <summary>Why measures of variability cannot be trusted here, or null if they can.</summary>
    public string? VariabilityDoubt { get; init; }
}
