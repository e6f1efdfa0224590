namespace HrvEdge.Formats.Text;

/// <summary>Judges from its values what a column with no telling name holds.</summary>
internal static class SeriesShape
{
    // From 300 beats a minute down to 20.
    public const double ShortestInterval = 0.2;
    public const double LongestInterval = 3;

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : double.NaN;

    /// <summary>The unit, in seconds, in which most of the values could be intervals; null if there is none.</summary>
    public static double? IntervalUnit(double[] values) =>
        TimeUnits.Giving(Median(values.Where(value => value > 0)), ShortestInterval, LongestInterval) is double unit
        && values.Count(value => value * unit is >= ShortestInterval and <= LongestInterval) >= 0.7 * values.Length
            ? unit
            : null;

    public static bool IsHeartRate(double[] values) =>
        Median(values.Where(value => value != 0)) is >= 35 and < 200
        && values.Count(value => value is 0 or (>= 25 and <= 240)) >= 0.98 * values.Length;

    /// <summary>
    /// A converter's counts can lie in the range of intervals in milliseconds. But a waveform keeps its direction for
    /// several samples, in steep bursts or slow stairs, whereas intervals zigzag or at most swing like a sine.
    /// </summary>
    public static bool IsWaveform(double[] values)
    {
        const int Lag = 4;
        if (values.Length < 200)
        {
            return false;
        }

        double[] steps = [.. values.Zip(values.Skip(1), (a, b) => b - a)];
        double[] strides = [.. values.Zip(values.Skip(Lag), (a, b) => (b - a) * (b - a))];
        double power = steps.Average(step => step * step);
        double persistence = steps.Zip(steps.Skip(1), (a, b) => a * b).Average() / power;
        double growth = strides.Average() / power;
        double kurtosis = strides.Average(square => square * square) / Math.Pow(strides.Average(), 2);
        return (persistence > 0.45 && growth > 6 && kurtosis > 3.3)
            || (growth > 8 && steps.Count(step => step == 0) > steps.Length / 4);
    }
}
