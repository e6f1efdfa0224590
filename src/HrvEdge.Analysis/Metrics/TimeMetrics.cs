using HrvEdge.Core.Hrv;

namespace HrvEdge.Analysis.Metrics;

internal static class TimeMetrics
{
    public static Metric[] All =>
    [
        new("sdnn_ms", "SDNN", "ms", "The standard deviation of the intervals: all variability, growing with duration.",
            Needs.Spread, Sdnn),
        new("cv_pct", "Coefficient of variation", "%", "SDNN over the mean interval.",
            Needs.Spread, s => 100 * Sdnn(s) / RateMetrics.MeanMs(s)),
        new("rmssd_ms", "RMSSD", "ms",
            "The root mean square of successive differences: beat-to-beat, mostly vagal, variability.",
            Needs.Steps, s => RootMs(s.Sums.Differences.MeanSquare)),
        new("sdsd_ms", "SDSD", "ms", "The standard deviation of successive differences.",
            Needs.Steps, s => RootMs(s.Sums.Differences.Variance)),
        new("nn50", "NN50", "", "The number of successive differences over 50 ms.", Needs.Steps, s => s.Sums.Nn50),
        new("pnn50_pct", "pNN50", "%", "The share of successive differences over 50 ms.",
            Needs.Steps, s => 100.0 * s.Sums.Nn50 / s.Sums.DifferenceCount),
        new("nn20", "NN20", "", "The number of successive differences over 20 ms.", Needs.Steps, s => Nn20(s)),
        new("pnn20_pct", "pNN20", "%", "The share of successive differences over 20 ms.",
            Needs.Steps, s => 100.0 * Nn20(s) / s.Sums.DifferenceCount),
    ];

    public static double Sdnn(SpanAnalysis s) => RootMs(s.Sums.Intervals.Variance);

    private static double RootMs(long squareUs) => Math.Sqrt(squareUs) / 1000;

    private static int Nn20(SpanAnalysis span) => span.Once(
        typeof(TimeMetrics),
        static s => s.Series.Differences().Count(ms => Math.Round(1000 * Math.Abs(ms)) > 20_000 + HrvSums.RoundingUs));
}
