using System.Numerics;
using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Settings;

namespace HrvEdge.Analysis.Spectra;

/// <summary>
/// Takes a span's intervals to a spectrum: fill holes, split off ULF, resample, and average over segments.
/// </summary>
internal static class SpectrumEstimator
{
    public const int LeastUlfSeconds = 3600;

    /// <summary>How far past the HF band the density goes, for plots.</summary>
    private const double Headroom = 1.25;

    public static Spectrum? Estimate(SpanAnalysis span, SpectrumMethod method)
    {
        var plan = SegmentPlan.Of(span, method);
        if (plan.Obstacle is not null)
        {
            return null;
        }

        AnalysisSettings settings = span.Settings;
        IntervalSeries series = HoleFiller.Of(span);
        double meanMs = span.Sums.MeanNnUs / 1000.0;

        // Heart rate is scaled by mean interval over mean rate, so that powers are in ms² as their keys say.
        bool ofRate = settings.SpectrumOf == SpectrumSignal.Rate;
        double Signal(double ms) => ofRate ? meanMs * meanMs / ms : ms;

        SlowWave? slow = settings.UlfHz > 0 && span.Seconds >= Needs.Leeway * LeastUlfSeconds
            ? span.Once(typeof(SlowWave), _ => SlowWave.Split(series, settings.UlfHz))
            : null;
        series = slow?.Rest ?? series;

        double hertz = settings.ResampleHz;
        int length = plan.Weights.Length;
        int points = PointsFor(length, settings, method);
        double stepHz = hertz / points;
        int bins = Math.Min((points / 2) + 1, (int)(Headroom * settings.HfHz / stepHz) + 3);
        var resampler = new Resampler(series, settings.Resampling, hertz);
        double level = MeanOverTime(series, Signal);

        double[] Segment(double startS)
        {
            if (method == SpectrumMethod.Lomb)
            {
                int first = series.CountBefore(startS);
                IntervalSeries part = series.Slice(first, series.CountBefore(startS + (length / hertz)) - first);
                return LombScargle.Density(part with { Ms = Array.ConvertAll(part.Ms, Signal) }, stepHz, bins);
            }

            double[] values = Array.ConvertAll(resampler.Sample(startS, length), ms => Signal(ms) - level);
            return method == SpectrumMethod.Burg
                ? Burg.Fit(values, settings.ArOrder).Density(hertz, stepHz, bins)
                : Periodogram.Density(values, plan.Weights, hertz, points, bins);
        }

        bool boxed = settings.Resampling == Resampling.Berger && method != SpectrumMethod.Lomb;
        double[] density = new double[bins];
        foreach (double[] segment in span.Varies ? plan.StartsS.Select(Segment) : [])
        {
            for (int k = 0; k < bins; k++)
            {
                density[k] += segment[k] / plan.StartsS.Length / (boxed ? Resampler.BergerGain(k * stepHz, hertz) : 1);
            }
        }

        return new Spectrum(stepHz, density, settings.Integration, slow);
    }

    /// <summary>
    /// The grid that was asked for, unless it is too coarse for the segment. Simpson's rule weighs bins unevenly, and
    /// needs twice as many to give a narrow peak its due.
    /// </summary>
    private static int PointsFor(int length, AnalysisSettings settings, SpectrumMethod method)
    {
        int asked = (int)Math.Round(settings.PointsPerHz * settings.ResampleHz);
        int least =
            method == SpectrumMethod.Burg ? 0 : settings.Integration == Integration.Simpson ? 2 * length : length;
        return asked >= least ? asked : (int)BitOperations.RoundUpToPowerOf2((uint)least);
    }

    private static double MeanOverTime(IntervalSeries series, Func<double, double> signal)
    {
        (double area, double seconds) = (0, 0);
        for (int i = 1; i < series.Count; i++)
        {
            double width = series.Follows[i] ? series.TimesS[i] - series.TimesS[i - 1] : 0;
            area += width * (signal(series.Ms[i - 1]) + signal(series.Ms[i])) / 2;
            seconds += width;
        }

        return area / seconds;
    }
}
