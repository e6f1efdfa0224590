using HrvEdge.Analysis.Metrics;
using HrvEdge.Core;
using HrvEdge.Core.Hrv;

namespace HrvEdge.Analysis.Agreement;

/// <summary>What the pairing of two sides' beats shows.</summary>
/// <param name="Count">The beats that both sides have.</param>
/// <param name="TimesS">When the reference has each pair of normal beats.</param>
/// <param name="DelaysMs">How much later the other side has it: from ECG to PPG, the pulse arrival time.</param>
/// <param name="Intervals">The intervals in ms that lie between the same two beats and count on both sides.</param>
internal sealed record PairedBeats(int Count, double[] TimesS, double[] DelaysMs, PairedValues Intervals)
{
    /// <summary>Why there is no delay to give, or null.</summary>
    public string? DelayWithheld { get; private init; }

    /// <summary>The lower quartile, median and upper quartile of the delays; null if they are withheld.</summary>
    public double[]? DelayQuartilesMs { get; private init; }

    public static PairedBeats Of(
        ReadOnlySpan<Beat> reference, ReadOnlySpan<Beat> other, List<BeatPair> pairs, bool everyIntervalCounts)
    {
        List<double> times = [], delays = [], referenceMs = [], otherMs = [];
        for (int k = 0; k < pairs.Count; k++)
        {
            (Beat first, Beat second) = (reference[pairs[k].Reference], other[pairs[k].Other]);
            if (everyIntervalCounts || (first.Label == BeatLabel.Normal && second.Label == BeatLabel.Normal))
            {
                times.Add(first.TimeUs / 1e6);
                delays.Add((second.TimeUs - first.TimeUs) / 1e3);
            }

            if (k > 0 && pairs[k - 1] == new BeatPair(pairs[k].Reference - 1, pairs[k].Other - 1)
                && RunningHrv.Counts(first, everyIntervalCounts) && RunningHrv.Counts(second, everyIntervalCounts))
            {
                referenceMs.Add(first.IntervalUs / 1e3);
                otherMs.Add(second.IntervalUs / 1e3);
            }
        }

        string? unpaired = pairs.Count > 0 ? null
            : Math.Min(reference.Length, other.Length) < PairedValues.LeastPairs ? "one side has too few beats to pair"
            : "the two sides' beats are not in step at any delay";
        string? TooFew(int count, string things) => unpaired ?? Needs.TooFew(count, PairedValues.LeastPairs, things);

        string? noDelay = TooFew(delays.Count, "pairs of normal beats");
        double[] sorted = Quantiles.Sorted([.. delays]);
        var intervals =
            new PairedValues([.. referenceMs], [.. otherMs], TooFew(referenceMs.Count, "paired intervals") ?? "");
        return new(pairs.Count, [.. times], [.. delays], intervals)
        {
            DelayWithheld = noDelay,
            DelayQuartilesMs = noDelay is null
                ? Array.ConvertAll([0.25, 0.5, 0.75], share => Quantiles.OfSorted(sorted, share))
                : null,
        };
    }
}
