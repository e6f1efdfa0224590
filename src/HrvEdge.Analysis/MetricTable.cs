using HrvEdge.Analysis.Metrics;

namespace HrvEdge.Analysis;

/// <summary>Every metric, in the order of every output.</summary>
public static class MetricTable
{
    public static IReadOnlyList<Metric> All { get; } =
    [
        .. Under("Heart rate", RateMetrics.All),
        .. Under("Time domain", TimeMetrics.All),
        .. Under("Time domain", SegmentMetrics.All),
        .. Under("Time domain", CapacityMetrics.All),
        .. Under("Distribution", GeometricMetrics.All),
        .. Under("Distribution", StressMetrics.All),
        .. Under("Stationarity", StationarityMetrics.All),
        .. Under("Frequency domain", FrequencyMetrics.All),
        .. Under("Poincaré plot", PoincareMetrics.All),
        .. Under("Sequential trend", SequentialTrendMetrics.All),
        .. Under("Complexity", ComplexityMetrics.All),
        .. Under("Recurrence", RecurrenceMetrics.All),
    ];

    /// <summary>The metric with this key, or null.</summary>
    public static Metric? Find(string key) => All.FirstOrDefault(metric => metric.Key == key);

    private static Metric[] Under(string group, Metric[] metrics) =>
        Array.ConvertAll(metrics, metric => metric with { Group = group });
}
