using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Core.Hrv;

namespace HrvEdge.Analysis.Intervals;

/// <summary>An interval before correction.</summary>
/// <param name="TimeS">When it ends.</param>
/// <param name="Ms">How long it is.</param>
/// <param name="Follows">Whether it starts where the one before ends.</param>
/// <param name="Fault">Why it is not normal-to-normal, or null if it is.</param>
internal readonly record struct MeasuredInterval(double TimeS, double Ms, bool Follows, string? Fault)
{
    /// <summary>The intervals that have both of their beats at or after the start.</summary>
    public static List<MeasuredInterval> Between(ReadOnlySpan<Beat> beats, long startUs, bool everyIntervalCounts)
    {
        var intervals = new List<MeasuredInterval>(beats.Length);
        bool follows = false;
        for (int i = 0; i < beats.Length; i++)
        {
            Beat beat = beats[i];
            bool exists = beat.IntervalUs > 0 && beat.TimeUs - beat.IntervalUs >= startUs;
            if (exists)
            {
                string? fault = RunningHrv.Counts(beat, everyIntervalCounts)
                    ? null
                    : FaultOf(beat, beats[Math.Max(0, i - 1)]);
                intervals.Add(new(beat.TimeUs / 1e6, beat.IntervalUs / 1e3, follows, fault));
            }

            follows = exists;
        }

        return intervals;
    }

    private static string FaultOf(Beat beat, Beat before) =>
        beat.IntervalUs > HrvSums.LongestIntervalUs ? SignalState.Gap.Name()
        : beat.Reason != BeatReason.None ? beat.Reason.Name()
        : beat.Label != BeatLabel.Normal ? beat.Label.Name()
        : before.Label == BeatLabel.Ectopic ? "after_ectopic"
        : "after_doubtful";
}
