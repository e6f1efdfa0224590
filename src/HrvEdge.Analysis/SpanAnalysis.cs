using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Core.Hrv;

namespace HrvEdge.Analysis;

/// <summary>
/// One window or span under one set of settings. The detail behind the numbers comes from the <c>Of(span)</c> method of
/// each kind of detail, and is computed once. Ask for a detail only if a metric that rests on it was given:
/// otherwise it may not exist, and is not to be trusted. Not for several threads at a time.
/// </summary>
internal sealed class SpanAnalysis
{
    public const int SignificantDigits = 7;

    /// <summary>A smaller standard deviation is the rounding of beat times.</summary>
    public const double LeastVariationMs = HrvSums.RoundingUs / 1000.0;

    private readonly Dictionary<object, object?> _details = [];

    /// <param name="beats">Those inside the span.</param>
    /// <param name="states">Those inside the span, after the one in force at its start.</param>
    /// <param name="startUs">From the start of the recording.</param>
    /// <param name="endUs">From the start of the recording.</param>
    /// <param name="settings">Already checked.</param>
    /// <param name="runningSums">A sliding window's sums of the same beats, which saves adding them up again.</param>
    public SpanAnalysis(
        ReadOnlySpan<Beat> beats,
        ReadOnlySpan<StateChange> states,
        long startUs,
        long endUs,
        AnalysisSettings settings,
        HrvSums? runningSums = null)
    {
        (Start, End, Settings) = (Durations.FromMicroseconds(startUs), Durations.FromMicroseconds(endUs), settings);
        Quality = QualityAssessor.Assess(beats, states, startUs, endUs, settings.EveryIntervalCounts);
        Corrected = Corrector.Apply(beats, startUs, settings.Correction);
        Series = Detrender.Apply(Corrected.Series, settings);

        // Running sums know nothing of repairs or trends, and hold only so many intervals.
        bool asMeasured = settings is { Correction: Correction.None or Correction.Exclude, Detrend: Detrend.None };
        Sums = asMeasured && runningSums?.IntervalCount == Series.Count ? runningSums : Series.Sum();
    }

    public TimeSpan Start { get; }

    public TimeSpan End { get; }

    public double Seconds => (End - Start).TotalSeconds;

    public AnalysisSettings Settings { get; }

    public SpanQuality Quality { get; }

    /// <summary>
    /// The intervals after correction, with every change. Heart rate and long-term trends come from these.
    /// </summary>
    public CorrectedIntervals Corrected { get; }

    /// <summary>The corrected intervals less their trend, about the same mean. Variability comes from these.</summary>
    public IntervalSeries Series { get; }

    /// <summary>The sums of <see cref="Series"/>.</summary>
    public HrvSums Sums { get; }

    public bool Varies => TimeMetrics.Sdnn(this) > LeastVariationMs;

    /// <summary>Computes a detail the first time that it is asked for under this key.</summary>
    public T Once<T>(object key, Func<SpanAnalysis, T> compute)
    {
        if (!_details.TryGetValue(key, out object? detail))
        {
            _details[key] = detail = compute(this);
        }

        return (T)detail!;
    }

    /// <summary>
    /// Computes every metric, telling <paramref name="onProgress"/> the share done. To cancel, throw from it.
    /// </summary>
    public HrvResult Measure(Action<double>? onProgress = null)
    {
        var values = new OrderedDictionary<string, double?>(MetricTable.All.Count);
        var withheld = new OrderedDictionary<string, string>();
        foreach (Metric metric in MetricTable.All)
        {
            string? reason = metric.Needs.Unmet(this);
            double value = reason is null ? metric.Compute(this) : double.NaN;
            if (double.IsFinite(value))
            {
                // Rounded here, so that every output shows the same digits.
                values.Add(metric.Key, Wording.Round(value, SignificantDigits));
            }
            else
            {
                values.Add(metric.Key, null);
                withheld.Add(metric.Key, reason ?? metric.WhenUndefined);
            }

            onProgress?.Invoke((double)values.Count / MetricTable.All.Count);
        }

        return new HrvResult(Start, End, values, withheld, Quality) { Settings = Settings };
    }
}
