using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Settings;

namespace HrvEdge.Analysis.Spectra;

/// <summary>The segments whose spectra are averaged: those with few enough holes.</summary>
/// <param name="StartsS">When each usable segment starts.</param>
/// <param name="Weights">The taper, with one weight to a sample.</param>
/// <param name="Obstacle">Why there is no spectrum, or null.</param>
internal sealed record SegmentPlan(double[] StartsS, double[] Weights, string? Obstacle)
{
    /// <summary>Holes take about their share of the power with them.</summary>
    private const int MostMissingPercent = 10;

    /// <summary>Methods that take a recording whole average it hour by hour, which keeps their cost linear.</summary>
    private const double LongestWholeS = 3600;

    private const int LeastIntervals = 20;

    public static SegmentPlan Of(SpanAnalysis span, SpectrumMethod method) =>
        span.Once((typeof(SegmentPlan), method), s => Lay(s.Series, s.Settings, method));

    private static SegmentPlan Lay(IntervalSeries series, AnalysisSettings settings, SpectrumMethod method)
    {
        double hertz = settings.ResampleHz;
        long samples = series.Count == 0 ? 0 : (long)((series.TimesS[^1] - series.TimesS[0]) * hertz) + 1;
        if (series.Count < LeastIntervals || samples < LeastIntervals)
        {
            return new([], [], "too few intervals for a spectrum");
        }

        bool welch = method == SpectrumMethod.Welch;
        int length = (int)(welch
            ? Math.Min(samples, Math.Round(settings.SegmentSeconds * hertz))
            : samples / Math.Ceiling((samples - 1) / (LongestWholeS * hertz)));
        double hop = welch ? Math.Round(length * (1 - (settings.OverlapPercent / 100))) : length;
        long hops = (long)((samples - length) / hop);
        if (welch && settings.Remainder == Remainder.Use && samples > length)
        {
            hops = (long)Math.Ceiling((samples - length) / hop);
            hop = (double)(samples - length) / hops;
        }

        double[] weights = Periodogram.Weights(
            welch || method == SpectrumMethod.Fft ? settings.Taper : Taper.Rectangular, length);
        double[] weightBefore = new double[length + 1];
        for (int i = 0; i < length; i++)
        {
            weightBefore[i + 1] = weightBefore[i] + (weights[i] * weights[i]);
        }

        var usable = new List<double>();
        for (long k = 0; k <= hops; k++)
        {
            double startS = series.TimesS[0] + (Math.Round(k * hop) / hertz);
            if (100 * MissingShare(series, startS, hertz, weightBefore) <= MostMissingPercent)
            {
                usable.Add(startS);
            }
        }

        return new([.. usable], weights, 2 * usable.Count > hops
            ? null
            : $"over {MostMissingPercent} % of the time is excluded or missing, too much for a spectrum");
    }

    /// <summary>A hole counts by the power that the taper gives its place.</summary>
    private static double MissingShare(IntervalSeries series, double startS, double hertz, double[] weightBefore)
    {
        double WeightBefore(double timeS) => Resampler.Between(weightBefore, (timeS - startS) * hertz);
        int first = series.CountBefore(startS);
        int end = series.CountBefore(startS + ((weightBefore.Length - 1) / hertz));
        double missing = 0;
        for (int i = Math.Max(1, first); i <= Math.Min(end, series.Count - 1); i++)
        {
            if (!series.Follows[i])
            {
                double fromS = series.TimesS[i - 1];
                missing += WeightBefore(fromS + series.HoleBeforeS(i)) - WeightBefore(fromS);
            }
        }

        return end - first < 3 ? 1 : missing / weightBefore[^1];
    }
}
