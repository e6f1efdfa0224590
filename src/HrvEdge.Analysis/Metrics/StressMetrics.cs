using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.TimeDomain;

namespace HrvEdge.Analysis.Metrics;

internal static class StressMetrics
{
    private const double BinMs = 50;

    private static readonly Needs Minute = new(60, Intervals: 30);
    private static readonly AnalysisSettings Detrended =
        AnalysisSettings.Default with { Detrend = Detrend.SmoothnessPriors };

    public static Metric[] All =>
    [
        new("stress_index", "Stress index", "",
            "The root of Baevsky's index after detrending, as Kubios shows it; about 7 to 12 at rest.",
            Minute, s => s.Varies ? Stress(s) : double.NaN),
        new("baevsky_index", "Baevsky's index", "",
            "How tall and narrow the histogram is, in bins of 50 ms; about 50 to 150 at rest.",
            Minute, s => s.Varies ? Classic(s.Series.Ms) : double.NaN),
    ];

    private static double Classic(double[] ms)
    {
        var histogram = Histogram.From(ms, BinMs);
        return Baevsky(histogram.Counts.Max(), histogram.CentreMs(histogram.Peak), ms);
    }

    /// <summary>
    /// The fullest bin may start anywhere and the mean stands for the mode, so no edge of a bin sways it.
    /// </summary>
    private static double Stress(SpanAnalysis span)
    {
        double[] ms = Quantiles.Sorted(Detrender.Apply(span.Corrected.Series, Detrended).Ms);
        int fullest = 0;
        for (int low = 0; low + fullest < ms.Length; low++)
        {
            while (low + fullest < ms.Length && ms[low + fullest] < ms[low] + BinMs)
            {
                fullest++;
            }
        }

        return Math.Sqrt(Baevsky(fullest, ms.Average(), ms));
    }

    private static double Baevsky(int fullest, double modeMs, double[] ms) =>
        100.0 * fullest / ms.Length / (2 * (modeMs / 1000) * ((ms.Max() - ms.Min()) / 1000));
}
