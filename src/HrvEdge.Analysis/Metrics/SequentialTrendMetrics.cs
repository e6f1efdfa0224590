using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Nonlinear;

namespace HrvEdge.Analysis.Metrics;

internal static class SequentialTrendMetrics
{
    private static readonly Needs Points = new(30)
    {
        Also = s => Needs.TooFew(SequentialTrend.Of(s).X.Length, 10, "runs of three adjacent intervals"),
    };

    public static Metric[] All =>
    [
        Quadrant("trend_up_up_pct", "Longer, longer", "Two lengthenings in a row: the heart is slowing.", 1, 1),
        Quadrant("trend_down_down_pct", "Shorter, shorter", "Two shortenings in a row: the heart is speeding up.",
            -1, -1),
        Quadrant("trend_up_down_pct", "Longer, shorter", "A lengthening and then a shortening.", 1, -1),
        Quadrant("trend_down_up_pct", "Shorter, longer", "A shortening and then a lengthening.", -1, 1),
        new("trend_null_pct", "Null differences", "%",
            "The share of successive differences that are zero, which grows with coarse sampling.",
            Points, s =>
                100.0 * s.Series.Differences().Count(ms => IntervalSeries.SignOf(ms) == 0) / s.Sums.DifferenceCount),
    ];

    private static Metric Quadrant(string key, string label, string explanation, int first, int second) =>
        new(key, label, "%", explanation, Points, s => SequentialTrend.Of(s).Percent(first, second));
}
