namespace HrvEdge.Analysis.Metrics;

/// <summary>The level and range of the intervals, which detrending leaves alone.</summary>
internal static class RateMetrics
{
    public static Metric[] All =>
    [
        new("nn_count", "Intervals", "", "The number of intervals analysed.", Needs.Rate, s => s.Sums.IntervalCount),
        new("mean_nn_ms", "Mean NN", "ms", "The mean normal-to-normal interval.", Needs.Rate, MeanMs),
        new("mean_hr_bpm", "Heart rate", "bpm", "One minute over the mean interval.",
            Needs.Rate, s => 60_000 / MeanMs(s)),
        new("min_hr_bpm", "Lowest heart rate", "bpm", "From the longest single interval.",
            Needs.Spread, s => 60_000 / Quantile(s, 1)),
        new("max_hr_bpm", "Highest heart rate", "bpm", "From the shortest single interval.",
            Needs.Spread, s => 60_000 / Quantile(s, 0)),
        new("min_nn_ms", "Shortest NN", "ms", "The shortest interval.", Needs.Spread, s => Quantile(s, 0)),
        new("q1_nn_ms", "Lower quartile", "ms", "A quarter of the intervals are shorter.",
            Needs.Spread, s => Quantile(s, 0.25)),
        new("median_nn_ms", "Median NN", "ms", "Half of the intervals are shorter.", Needs.Rate, s => Quantile(s, 0.5)),
        new("q3_nn_ms", "Upper quartile", "ms", "A quarter of the intervals are longer.",
            Needs.Spread, s => Quantile(s, 0.75)),
        new("max_nn_ms", "Longest NN", "ms", "The longest interval.", Needs.Spread, s => Quantile(s, 1)),
        new("range_nn_ms", "Range", "ms", "The longest interval less the shortest.",
            Needs.Spread, s => Quantile(s, 1) - Quantile(s, 0)),
    ];

    public static double MeanMs(SpanAnalysis s) => s.Sums.Intervals.Sum / 1000.0 / s.Sums.IntervalCount;

    private static double Quantile(SpanAnalysis span, double share) =>
        Quantiles.OfSorted(span.Once(typeof(RateMetrics), static s => Quantiles.Sorted(s.Corrected.Series.Ms)), share);
}
