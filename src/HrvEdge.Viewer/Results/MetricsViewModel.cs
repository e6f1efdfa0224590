using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Analysis;

namespace HrvEdge.Viewer.Results;

/// <summary>A few large numbers over lists of others. It shows results, and works out none of its own.</summary>
internal sealed partial class MetricsViewModel(MetricViewModel[] headlines, MetricGroup[] groups) : ObservableObject
{
    public MetricGroup Headlines { get; } = new("", headlines);

    public IReadOnlyList<MetricGroup> Groups => groups;

    [ObservableProperty]
    public partial bool HasResult { get; set; }

    /// <summary>Those of the metric table.</summary>
    public static MetricsViewModel Of(IEnumerable<string> headlineKeys, Func<Metric, bool> isListed) => new(
        [.. headlineKeys.Select(key => new MetricViewModel(MetricTable.Find(key)!))],
        [
            .. MetricTable.All.Where(isListed).GroupBy(metric => metric.Group).Select(group =>
                new MetricGroup(group.Key, [.. group.Select(metric => new MetricViewModel(metric))])),
        ]);

    public MetricsViewModel Show(HrvResult? result)
    {
        Headlines.Show(result);
        Array.ForEach(groups, group => group.Show(result));
        HasResult = result is not null;
        return this;
    }
}
