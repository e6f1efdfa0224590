namespace HrvEdge.Analysis.Metrics;

/// <summary>What a span must offer before a metric is computed from it.</summary>
/// <param name="Seconds">The least duration.</param>
/// <param name="Intervals">The least number of intervals.</param>
/// <param name="Differences">The least number of pairs of adjacent intervals.</param>
internal sealed record Needs(int Seconds, int Intervals = 3, int Differences = 0)
{
    /// <summary>A "five-minute" recording ends at a beat or by hand, and so often falls a little short.</summary>
    public const double Leeway = 0.9;

    private const int PlainStatisticSeconds = 10;

    private readonly string _tooShort = $"needs {Wording.Duration(Seconds)} of recording";

    /// <summary>For the level of the heart rate, which survives more noise than its variability does.</summary>
    public static Needs Rate { get; } = new(0, Intervals: 1) { IsRateOnly = true };

    public static Needs Spread { get; } = new(PlainStatisticSeconds, Intervals: 2);

    public static Needs Steps { get; } = new(PlainStatisticSeconds, Differences: 2);

    public bool IsRateOnly { get; private init; }

    /// <summary>A last check of the method's own, which gives a reason or null.</summary>
    public Func<SpanAnalysis, string?>? Also { get; init; }

    /// <summary>Why the span does not meet these needs, or null if it does.</summary>
    public string? Unmet(SpanAnalysis span)
    {
        // Whoever asks for every interval to count gets plain statistics of however few there are.
        bool anyLength = span.Settings.EveryIntervalCounts && Seconds <= PlainStatisticSeconds;
        if (!anyLength && span.Seconds < Leeway * Seconds)
        {
            return _tooShort;
        }

        string? doubt = IsRateOnly
            ? span.Quality.RateDoubt
            : span.Quality.VariabilityDoubt ?? span.Quality.RateDoubt ?? span.Corrected.Doubt;
        return doubt
            ?? TooFew(span.Sums.IntervalCount, Intervals, "usable intervals")
            ?? TooFew(span.Sums.DifferenceCount, Differences, "pairs of adjacent intervals")
            ?? Also?.Invoke(span);
    }

    public static string? TooFew(int count, int least, string things) =>
        count >= least ? null : count == 0 ? $"there are no {things}" : $"needs {least} {things}, and has {count}";
}
