using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Settings;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace HrvEdge.Analysis.Spectra;

/// <summary>Reads a series of intervals at even steps of time.</summary>
internal sealed class Resampler
{
    private readonly IntervalSeries _series;
    private readonly double _hertz;
    private readonly CubicSpline? _cubic;
    private readonly LinearSpline? _beatCount;

    public Resampler(IntervalSeries series, Resampling method, double hertz)
    {
        (_series, _hertz) = (series, hertz);
        if (series.Count > 2 && method == Resampling.Cubic)
        {
            _cubic = CubicSpline.InterpolateNaturalSorted(series.TimesS, series.Ms);
        }
        else if (series.Count > 2 && method == Resampling.Berger)
        {
            double[] count = new double[series.Count];
            for (int i = 1; i < count.Length; i++)
            {
                count[i] = count[i - 1] + ((series.TimesS[i] - series.TimesS[i - 1]) / series.Ms[i]);
            }

            _beatCount = LinearSpline.InterpolateSorted(series.TimesS, count);
        }
    }

    /// <summary>The share of power at this frequency that the box of Berger et al. (1986) lets through.</summary>
    public static double BergerGain(double frequencyHz, double hertz) =>
        Math.Pow(Trig.Sinc(2 * frequencyHz / hertz), 2);

    /// <summary>
    /// Evenly spaced values read at a fractional index, along straight lines and level past the ends.
    /// </summary>
    public static double Between(double[] values, double index)
    {
        int below = (int)Math.Clamp(index, 0, values.Length - 1);
        return double.Lerp(
            values[below], values[Math.Min(below + 1, values.Length - 1)], Math.Clamp(index - below, 0, 1));
    }

    /// <summary>Milliseconds at each step from this time, which lies within the series.</summary>
    public double[] Sample(double startS, int count)
    {
        double[] times = _series.TimesS;
        double[] values = new double[count];
        for (int k = 0, next = _series.CountBefore(startS); k < count; k++)
        {
            double timeS = startS + (k / _hertz);
            while (next < times.Length - 1 && times[next] < timeS)
            {
                next++;
            }

            values[k] = At(timeS, Math.Min(next, times.Length - 1));
        }

        return values;
    }

    private double At(double timeS, int next)
    {
        if (_beatCount is not null)
        {
            double stepS = 1 / _hertz;
            return 2 * stepS / (_beatCount.Interpolate(timeS + stepS) - _beatCount.Interpolate(timeS - stepS));
        }

        // A spline would swing wide across a hole.
        if (_cubic is not null && _series.Follows[next])
        {
            return _cubic.Interpolate(timeS);
        }

        double[] times = _series.TimesS;
        return next == 0
            ? _series.Ms[0]
            : double.Lerp(
                _series.Ms[next - 1], _series.Ms[next], (timeS - times[next - 1]) / (times[next] - times[next - 1]));
    }
}
