using System.Numerics;
using HrvEdge.Analysis.Intervals;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace HrvEdge.Analysis.Spectra;

/// <summary>
/// The ULF part of a long recording. Segments of minutes cannot resolve it and would leak it into VLF, so it is cut
/// from one transform of the whole span, and the other bands are estimated from the rest.
/// </summary>
/// <param name="Power">Its variance, in ms².</param>
/// <param name="PeakHz">The frequency of its strongest component.</param>
/// <param name="Rest">The intervals without it, about the same mean.</param>
internal sealed record SlowWave(double Power, double PeakHz, IntervalSeries Rest)
{
    private const int BlocksPerPeriod = 32;

    public static SlowWave Split(IntervalSeries series, double edgeHz)
    {
        // A power of two of blocks transforms fastest.
        double firstS = series.TimesS[0];
        double seconds = series.TimesS[^1] - firstS;
        int blocks = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, seconds * edgeHz * BlocksPerPeriod));
        double blockS = seconds / blocks;
        double[] means = BlockMeans(series, blocks, blockS);

        // Mirrored, so that the two ends need not meet.
        Complex[] transform = [.. means.Concat(Enumerable.Reverse(means)).Select(mean => new Complex(mean, 0))];
        Periodogram.Forward(transform);
        int kept = Math.Min(blocks - 1, (int)(edgeHz * 2 * seconds));
        int peak = Enumerable.Range(1, Math.Max(1, kept)).MaxBy(k => transform[k].MagnitudeSquared());
        Array.Clear(transform, kept + 1, transform.Length - (2 * kept) - 1);
        Periodogram.Inverse(transform);

        double[] wave = Array.ConvertAll(transform[..blocks], value => value.Real);
        double[] atBeats =
            Array.ConvertAll(series.TimesS, time => Resampler.Between(wave, ((time - firstS) / blockS) - 0.5));
        double total = series.Ms.Sum();
        double level = atBeats.Zip(series.Ms, (value, ms) => value * ms).Sum() / total;
        double power = atBeats.Zip(series.Ms, (value, ms) => (value - level) * (value - level) * ms).Sum() / total;
        return new SlowWave(power, peak / (2 * seconds), series.Without(atBeats, level));
    }

    /// <summary>The mean of each block over time, with straight lines between beats and across holes.</summary>
    private static double[] BlockMeans(IntervalSeries series, int blocks, double blockS)
    {
        var line = LinearSpline.InterpolateSorted(series.TimesS, series.Ms);
        double[] startsS = Generate.LinearSpaced(blocks, series.TimesS[0], series.TimesS[^1] - blockS);
        return Array.ConvertAll(startsS, startS => line.Integrate(startS, startS + blockS) / blockS);
    }
}
