using HrvEdge.Analysis.Metrics;

namespace HrvEdge.Analysis;

/// <summary>Every metric, in the order of every output.</summary>
public static class MetricTable
{
    public static IReadOnlyList<Metric> All { get; } =
    [
        .. Under("Heart rate", RateMetrics.All),
        .. Under("Time domain", TimeMetrics.All),
        .. Under("Frequency domain", FrequencyMetrics.All),
        .. Under("Poincaré plot", PoincareMetrics.All),
    ];

    /// <summary>The metric with this key, or null.</summary>
    public static Metric? Find(string key) => All.FirstOrDefault(metric => metric.Key == key);

    private static Metric[] Under(string group, Metric[] metrics) =>
        Array.ConvertAll(metrics, metric => metric with { Group = group });
}
