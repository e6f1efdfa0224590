using HrvEdge.Analysis.TimeDomain;
using MathNet.Numerics.Statistics;

namespace HrvEdge.Analysis.Metrics;

/// <summary>
/// ECGLab's check that mean and standard deviation hold still. Its paper gives no limits, so these are ours.
/// </summary>
internal static class StationarityMetrics
{
    private const int Parts = 5;
    private const double MostMeanDrift = 50;
    private const double MostSdDrift = 35;

    private static readonly Needs MostParts = new(120)
    {
        Also = s => Needs.TooFew(Fifths(s).Length, Parts - 1, "fifths of the span that are half covered"),
    };

    public static Metric[] All =>
    [
        new("mean_drift_pct", "Drift of the mean", "%",
            "The standard deviation of the means of the span's fifths, over SDNN.",
            MostParts, MeanDrift),
        new("sd_drift_pct", "Drift of the spread", "%",
            "The coefficient of variation of the standard deviations of the span's fifths.",
            MostParts, SdDrift),
        new("stationary", "Stationary", "",
            "1 if the mean drifts by at most 50 % and the spread by at most 35 %, as spectra assume; otherwise 0.",
            MostParts, s => MeanDrift(s) > MostMeanDrift || SdDrift(s) > MostSdDrift ? 0 : 1),
    ];

    private static TimeSlice[] Fifths(SpanAnalysis span) => span.Once(
        typeof(StationarityMetrics), static s =>
            TimeSlice.Cut(s.Series, s.Start.TotalSeconds, s.Seconds / Parts, Parts));

    private static double MeanDrift(SpanAnalysis s) =>
        s.Varies ? 100 * Fifths(s).Select(part => part.MeanMs).StandardDeviation() / TimeMetrics.Sdnn(s) : double.NaN;

    private static double SdDrift(SpanAnalysis s)
    {
        (double mean, double deviation) = Fifths(s).Select(part => part.SdMs).MeanStandardDeviation();
        return s.Varies ? 100 * deviation / mean : double.NaN;
    }
}
