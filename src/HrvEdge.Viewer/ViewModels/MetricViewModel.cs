using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.ViewModels;

/// <summary>One metric. It outlives the windows, so that its tooltip stays open when the value changes.</summary>
internal sealed partial class MetricViewModel(Metric metric) : ObservableObject
{
    public Metric Metric => metric;

    [ObservableProperty]
    public partial string? Value { get; private set; }

    [ObservableProperty]
    public partial string? Reason { get; private set; }

    public void Show(HrvMessage? window)
    {
        Value = window?.Metrics.GetValueOrDefault(metric.Key) is { } value ? Format(value) : null;
        Reason = window?.Withheld.GetValueOrDefault(metric.Key);
    }

    // Counts as they are, and the rest to three digits.
    private static string Format(double value) => double.IsInteger(value) || Math.Abs(value) >= 100 ? $"{value:F0}"
        : Math.Abs(value) >= 10 ? $"{value:F1}"
        : $"{Wording.Round(value, 3):0.00#######}";
}

/// <summary>The metrics that are withheld for one reason.</summary>
internal sealed record WithheldRow(string Labels, string Reason);

/// <summary>The metrics under one heading of the metric table.</summary>
internal sealed partial class MetricGroupViewModel(IGrouping<string, Metric> group) : ObservableObject
{
    public string Name => group.Key;

    public IReadOnlyList<MetricViewModel> Metrics { get; } = [.. group.Select(metric => new MetricViewModel(metric))];

    [ObservableProperty]
    public partial IReadOnlyList<WithheldRow> Withheld { get; private set; } = [];

    public void Show(HrvMessage? window)
    {
        foreach (MetricViewModel metric in Metrics)
        {
            metric.Show(window);
        }

        Withheld = [.. Metrics.Where(metric => metric.Reason is not null)
            .GroupBy(metric => metric.Reason!, metric => metric.Metric.Label)
            .Select(labels => new WithheldRow(string.Join(", ", labels), labels.Key))];
    }
}
