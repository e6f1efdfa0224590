using HrvEdge.Core;

namespace HrvEdge.Analysis.Tests.Hrv;

/// <summary>Interval series with known answers, labelled by the test and not by the product.</summary>
internal static class Series
{
    /// <summary>In a series, five seconds with no beats.</summary>
    public const double Gap = double.NaN;

    /// <summary>Intervals that take their length from a function of the time at which they end.</summary>
    public static double[] Following(Func<double, double> msAt, double seconds)
    {
        var intervals = new List<double>();
        for (double time = 0; time < seconds; time += intervals[^1] / 1000)
        {
            double ms = msAt(time);
            for (int i = 0; i < 8; i++)
            {
                ms = msAt(time + (ms / 1000));
            }

            intervals.Add(ms);
        }

        return [.. intervals];
    }

    public static double[] Sine(double hertz, double seconds = 300, double meanMs = 1000) =>
        Following(time => meanMs + Wave(50, hertz, time), seconds);

    public static double Wave(double amplitude, double hertz, double time) =>
        amplitude * Math.Sin(2 * Math.PI * hertz * time);

    /// <summary>
    /// Breathing, a slower wave and drifting noise, in whole ms. The reference script makes the same series.
    /// </summary>
    public static double[] Lifelike(int count, long seed = 1)
    {
        double[] ms = new double[count];
        double drift = 0;
        for (int j = 0; j < count; j++)
        {
            seed = seed * 48271 % 2147483647;
            drift = (0.9 * drift) + (40 * ((seed / 2147483647.0) - 0.5));
            ms[j] = Math.Round(800 + Wave(30, 1 / 4.7, j) + Wave(20, 1 / 13.0, j) + drift);
        }

        return ms;
    }

    /// <summary>Gives a sink the beats. A negative interval is one that is not normal-to-normal.</summary>
    public static T Feed<T>(this T sink, IEnumerable<double> intervalsMs)
        where T : IBeatSink
    {
        long time = 0;
        sink.OnState(0, SignalState.Good);
        sink.OnBeat(new Beat(0, 0, BeatLabel.Normal, BeatReason.None, false));
        foreach (double ms in intervalsMs)
        {
            int interval = double.IsNaN(ms) ? 0 : (int)Math.Round(1000 * Math.Abs(ms));
            time += interval == 0 ? 5_000_000 : interval;
            sink.OnBeat(
                new Beat(time, interval, BeatLabel.Normal, ms < 0 ? BeatReason.Premature : BeatReason.None, ms > 0));
            sink.OnSettled(time + 1);
        }

        return sink;
    }

    /// <summary>Settings from text such as "preset=kubios spectrum=lomb".</summary>
    public static AnalysisSettings Settings(string changes) =>
        changes.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(change => change.Split('=')).Aggregate(
            AnalysisSettings.Default,
            (settings, pair) =>
                pair[0] == "preset" ? AnalysisSettings.FromPreset(pair[1]) : settings.With(pair[0], pair[1]));

    public static SpanAnalysis Analyze(IEnumerable<double> intervalsMs, string settings = "") =>
        new SpanAnalyzer().Feed(intervalsMs).Analyze(Settings(settings));

    public static HrvResult Measure(IEnumerable<double> intervalsMs, string settings = "") =>
        Analyze(intervalsMs, settings).Measure();

    public static double Value(this HrvResult result, string key)
    {
        Assert.True(result.Metrics[key] is not null, $"{key} was withheld: {result.Withheld.GetValueOrDefault(key)}");
        return result.Metrics[key]!.Value;
    }

    public static void AssertNear(double expected, double actual, double percent, string what = "") =>
        Assert.True(
            Math.Abs(actual - expected) <= Math.Abs(expected) * percent / 100,
            $"{what} is {actual}, not within {percent} % of {expected}");

    public static void AssertNear(this HrvResult result, string key, double expected, double percent) =>
        AssertNear(expected, result.Value(key), percent, key);
}
