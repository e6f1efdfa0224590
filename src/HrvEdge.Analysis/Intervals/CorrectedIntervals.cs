namespace HrvEdge.Analysis.Intervals;

/// <summary>What is left to analyse after correction.</summary>
/// <param name="Series">The intervals that count.</param>
/// <param name="Changes">Every difference from the intervals as measured, in order of time.</param>
/// <param name="Doubt">Why the correction leaves variability untrustworthy, or null.</param>
internal sealed record CorrectedIntervals(
    IntervalSeries Series, IReadOnlyList<IntervalChange> Changes, string? Doubt);

/// <summary>One interval that was left out, replaced, merged into its neighbour or inserted.</summary>
/// <param name="TimeS">When it ends, in seconds from the start of the recording.</param>
/// <param name="Action">What was done.</param>
/// <param name="MeasuredMs">Null for an inserted interval.</param>
/// <param name="UsedMs">Null for one that was excluded or removed.</param>
/// <param name="Reason">Such as "premature" or "missed_beat".</param>
internal readonly record struct IntervalChange(
    double TimeS, ChangeAction Action, double? MeasuredMs, double? UsedMs, string Reason);

internal enum ChangeAction
{
    /// <summary>It leaves a hole.</summary>
    Excluded,
    Replaced,

    /// <summary>Its time went to the intervals around it.</summary>
    Removed,
    Inserted,
}
