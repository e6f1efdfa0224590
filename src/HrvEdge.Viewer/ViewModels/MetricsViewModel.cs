using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;

namespace HrvEdge.Viewer.ViewModels;

internal sealed record WindowChoice(int Seconds)
{
    public string Name => Wording.Duration(Seconds);
}

/// <summary>
/// The newest window of the chosen length. It holds the device's numbers, and works out none of its own.
/// </summary>
internal sealed partial class MetricsViewModel : ObservableObject
{
    private const int HeadlineCount = 4;

    // In order of choice; one that needs a longer window gives way to the next.
    private static readonly string[] HeadlineKeys = ["rmssd_ms", "sdnn_ms", "pnn50_pct", "lf_hf", "hf_ms2"];

    private HrvMessage? _shown;

    public MetricsViewModel(IReadOnlyList<int> windowSeconds)
    {
        Windows = [.. windowSeconds.Select(seconds => new WindowChoice(seconds))];
        Window = Windows.Count > 0 ? Windows[0] : null;
    }

    public IReadOnlyList<WindowChoice> Windows { get; }

    public IReadOnlyList<MetricGroupViewModel> Groups { get; } =
        [.. MetricTable.All.GroupBy(metric => metric.Group).Select(group => new MetricGroupViewModel(group))];

    [ObservableProperty]
    public partial WindowChoice? Window { get; set; }

    [ObservableProperty]
    public partial IReadOnlyList<MetricViewModel> Headlines { get; private set; } = [];

    [ObservableProperty]
    public partial string Caption { get; private set; } = "";

    [ObservableProperty]
    public partial bool HasWindow { get; private set; }

    public void Refresh(ChannelHistory channel, double now, bool isLive)
    {
        int seconds = Window?.Seconds ?? 0;
        HrvMessage? window = channel.Windows.GetValueOrDefault(seconds);
        Caption = window is not null
            ? $"{(isLive ? "" : "Last: ")}{Words.Clock(window.StartS)} to {Words.Clock(window.EndS)}"
                + $"  ·  {window.Quality.CoveragePct:F0} % usable"
            : !isLive ? "No window was received."
            : now < seconds ? $"The first window is full in {Wording.Duration(Math.Ceiling(seconds - now))}."
            : "Waiting for the next window…";
        if (ReferenceEquals(window, _shown))
        {
            return;
        }

        (_shown, HasWindow) = (window, window is not null);
        foreach (MetricGroupViewModel group in Groups)
        {
            group.Show(window);
        }
    }

    partial void OnWindowChanged(WindowChoice? value) => Headlines =
    [
        .. HeadlineKeys
            .Select(key => Groups.SelectMany(group => group.Metrics).First(row => row.Metric.Key == key))
            .Where(row => row.Metric.LeastDuration.TotalSeconds <= value?.Seconds)
            .Take(HeadlineCount),
    ];
}
