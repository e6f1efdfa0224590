using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;

namespace HrvEdge.Viewer.Results;

/// <summary>One number. It outlives each result, so that its tooltip stays open when the value changes.</summary>
internal sealed partial class MetricViewModel(string label, string unit, string explanation) : ObservableObject
{
    public MetricViewModel(Metric metric)
        : this(metric.Label, metric.Unit, metric.Explanation) => Key = metric.Key;

    public string Key { get; } = "";

    public string Label => label;

    public string Unit => unit;

    public string Explanation => explanation;

    [ObservableProperty]
    public partial string? Value { get; set; }

    [ObservableProperty]
    public partial string? Reason { get; set; }

    /// <summary>Counts as they are, and the rest to three digits.</summary>
    public string Format(double value)
    {
        bool isWhole = (double.IsInteger(value) && (unit is "" or "beats" || value == 0)) || Math.Abs(value) >= 100;
        string text = isWhole ? $"{value:F0}"
            : Math.Abs(value) >= 10 ? $"{value:F1}"
            : $"{Wording.Round(value, 3):0.00#######}";
        return text.Replace('-', '−');
    }

    public void Show(HrvResult? result)
    {
        Value = result?.Metrics.GetValueOrDefault(Key) is { } value ? Format(value) : null;
        Reason = result?.Withheld.GetValueOrDefault(Key);
    }
}

/// <summary>The metrics that are withheld for one reason.</summary>
internal sealed record WithheldRow(string Labels, string Reason, string Explanation)
{
    public string Sentence => $"{Labels}: {Reason}.";
}

/// <summary>The metrics under one heading.</summary>
internal sealed partial class MetricGroup(string name, MetricViewModel[] metrics) : ObservableObject
{
    public string Name => name;

    public IReadOnlyList<MetricViewModel> Metrics => metrics;

    public IReadOnlyList<WithheldRow> Withheld =>
    [
        .. metrics.Where(metric => metric.Reason is not null).GroupBy(metric => metric.Reason!).Select(same =>
            new WithheldRow(
                string.Join(", ", same.Select(metric => metric.Label)),
                same.Key,
                string.Join('\n', same.Select(metric => $"{metric.Label}: {metric.Explanation}")))),
    ];

    public void Show(HrvResult? result)
    {
        Array.ForEach(metrics, metric => metric.Show(result));
        OnPropertyChanged(nameof(Withheld));
    }
}
