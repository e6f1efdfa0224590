using HrvEdge.Analysis.Nonlinear;

namespace HrvEdge.Analysis.Metrics;

internal static class RecurrenceMetrics
{
    private static readonly Needs Patterns = IntervalBlocks.Need(120, _ => 100);

    public static Metric[] All =>
    [
        Of("rqa_rec_pct", "Recurrence rate", "%", "The share of pairs of patterns that are alike.", r => r.RatePercent),
        Of("rqa_det_pct", "Determinism", "%", "The share of those that lie on diagonal lines.",
            r => r.DeterminismPercent),
        Of("rqa_lmean", "Mean line", "beats", "How long patterns stay alike, on average.", r => r.MeanLine),
        Of("rqa_lmax", "Longest line", "beats", "How long patterns stay alike, at most.", r => r.LongestLine),
        Of("rqa_shannon", "Line entropy", "", "The Shannon entropy of the lengths of the lines.",
            r => r.ShannonEntropy),
    ];

    private static Metric Of(
        string key, string label, string unit, string explanation, Func<Recurrence, double> read) =>
        new(key, label, unit, explanation, Patterns, s => read(Recurrence.Of(s)))
        {
            WhenUndefined = "too few patterns recur",
        };
}
