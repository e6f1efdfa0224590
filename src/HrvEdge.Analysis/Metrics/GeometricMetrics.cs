using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.TimeDomain;

namespace HrvEdge.Analysis.Metrics;

internal static class GeometricMetrics
{
    private static readonly Needs Shape = new(240, Intervals: 100, Differences: 50);

    public static Metric[] All =>
    [
        new("triangular_index", "Triangular index", "",
            "The number of intervals over the height of their histogram, in bins of 1/128 s.",
            Shape, TriangularIndex),
        new("tinn_ms", "TINN", "ms",
            "The base of the triangle that fits the histogram best.",
            Shape, Tinn),
        new("log_index", "Logarithmic index", "1/ms",
            "How fast the histogram of successive differences falls off; high when they are small.",
            Shape, LogIndex),
    ];

    private static double TriangularIndex(SpanAnalysis span)
    {
        Histogram histogram = span.Settings.Conventions == Conventions.Kubios
            ? Histogram.From(span.Series.Ms, Histogram.StandardBinMs)
            : Histogram.Of(span);
        return (double)span.Series.Count / histogram.Counts.Max();
    }

    private static double Tinn(SpanAnalysis span)
    {
        (double fromMs, double toMs) = Histogram.Of(span).Triangle();
        return Histogram.Of(span).Counts.Length > 1 ? toMs - fromMs : double.NaN;
    }

    /// <summary>The slope of ln(count) over the bins that are not empty, each weighted by its count.</summary>
    private static double LogIndex(SpanAnalysis span)
    {
        var steps = Histogram.From(Array.ConvertAll(span.Series.Differences(), Math.Abs), Histogram.StandardBinMs);
        (double Ms, int Count)[] bins =
            [.. steps.Counts.Select((count, bin) => (steps.CentreMs(bin), count)).Where(bin => bin.count > 0)];
        double mean = bins.Sum(bin => bin.Count * bin.Ms) / bins.Sum(bin => bin.Count);
        return bins.Length < 3
            ? double.NaN
            : -bins.Sum(bin => bin.Count * (bin.Ms - mean) * Math.Log(bin.Count))
                / bins.Sum(bin => bin.Count * (bin.Ms - mean) * (bin.Ms - mean));
    }
}
