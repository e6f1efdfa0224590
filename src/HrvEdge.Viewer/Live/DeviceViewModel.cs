using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Reports.Charts;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Results;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Live;

internal sealed record WindowChoice(int Seconds)
{
    public string Name => Wording.Duration(Seconds);
}

/// <summary>The page of the chosen device, for one recording. Its numbers are the device's own.</summary>
internal sealed partial class DeviceViewModel : ObservableObject
{
    private const int HeadlineCount = 4;

    // In order of choice; one that needs a longer window gives way to the next.
    private static readonly string[] HeadlineKeys = ["rmssd_ms", "sdnn_ms", "pnn50_pct", "lf_hf", "hf_ms2"];

    private readonly Playhead _playhead = new();
    private readonly Lock _sync;
    private object? _figuresShow;
    private HrvResult? _metricsShow;

    public DeviceViewModel(DeviceItem item, DeviceHistory history, Lock sync)
    {
        (Item, History, _sync) = (item, history, sync);
        Channels = [.. history.Channels.Select(channel => new ChannelViewModel(channel))];
        Windows = [.. history.Status.Settings.WindowsS.Distinct().Select(seconds => new WindowChoice(seconds))];
        (Channel, Window) = (Channels.Count > 0 ? Channels[0] : null, Windows.Count > 0 ? Windows[0] : null);
    }

    public static IReadOnlyList<string> Views { get; } = ["Tachogram", "Trends", "Spectrum and Poincaré", "Events"];

    public DeviceItem Item { get; }

    public DeviceHistory History { get; }

    public IReadOnlyList<ChannelViewModel> Channels { get; }

    public IReadOnlyList<WindowChoice> Windows { get; }

    public int LeftColumns => Right is null ? 2 : 1;

    public bool HasChoice => Channels.Count > 1;

    /// <summary>The start of the names of the files that it is saved in.</summary>
    public string Subject => $"{Item.Name}-{History.Status.Recording}";

    public IReadOnlyList<SaveChoice> Exports
    {
        get
        {
            lock (_sync)
            {
                return Channel is null ? [] : [.. LiveExports.Of(Channel.History, Window?.Seconds ?? 0)];
            }
        }
    }

    /// <summary>The channel that heart rate, figures and metrics are of.</summary>
    [ObservableProperty]
    public partial ChannelViewModel? Channel { get; set; }

    /// <summary>The chosen channel, and the first one of the other kind of signal.</summary>
    [ObservableProperty]
    public partial IReadOnlyList<ChannelViewModel> Waves { get; private set; } = [];

    [ObservableProperty]
    public partial WindowChoice? Window { get; set; }

    /// <summary>A place in <see cref="Views"/>.</summary>
    [ObservableProperty]
    public partial int View { get; set; }

    [ObservableProperty]
    public partial Figure? Left { get; private set; }

    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(LeftColumns))]
    public partial Figure? Right { get; private set; }

    /// <summary>The newest first; null unless they are in view.</summary>
    [ObservableProperty]
    public partial IReadOnlyList<DeviceEvent>? Events { get; private set; }

    [ObservableProperty]
    public partial MetricsViewModel? Metrics { get; private set; }

    [ObservableProperty]
    public partial string Details { get; private set; } = "";

    [ObservableProperty]
    public partial string Caption { get; private set; } = "";

    /// <summary>Whether the window in view is not of the present.</summary>
    [ObservableProperty]
    public partial bool IsOld { get; private set; }

    public void Refresh(double elapsedSeconds)
    {
        StatusMessage status = History.Status;
        Details = string.Join("  ·  ", Facts(status));
        if (Channel is not { History: var channel })
        {
            return;
        }

        (double now, int seconds) = (status.TimeS ?? 0, Window?.Seconds ?? 0);
        double newestSample = Waves.Max(wave => wave.History.Wave.EndSeconds);
        double end = _playhead.Advance(elapsedSeconds, newestSample, status.Settings.Speed);
        foreach (ChannelViewModel wave in Waves)
        {
            wave.Refresh(end, now, status.Settings.Wave, Item.Absence);
        }

        HrvResult? window = channel.Windows.GetValueOrDefault(seconds)?.Items is [.., var newest] ? newest : null;
        IsOld = !Item.IsLive || now - window?.End.TotalSeconds > seconds;
        Caption = window is not null
            ? $"{(IsOld ? "Last: " : "")}{Words.Clock(window.Start.TotalSeconds)} to "
                + $"{Words.Clock(window.End.TotalSeconds)}  ·  {window.Quality.CoveragePercent:F0} % usable"
            : !Item.IsLive ? "No window was received."
            : now < seconds ? $"The first window is full in {Wording.Duration(Math.Ceiling(seconds - now))}."
            : "Waiting for the next window…";
        if (!ReferenceEquals(window, _metricsShow))
        {
            Metrics?.Show(_metricsShow = window);
        }

        RefreshFigures(channel, window, now, seconds);
    }

    private static IEnumerable<string> Facts(StatusMessage status)
    {
        if (!status.Simulated)
        {
            yield return Received.Text(status.Source);
        }

        if (status.TimeS is { } seconds)
        {
            yield return Words.Clock(seconds);
        }

        if (status.Settings.Speed != 1)
        {
            yield return status.Settings.Speed is { } speed ? $"{speed:G4}× speed" : "full speed";
        }
    }

    private void RefreshFigures(ChannelHistory channel, HrvResult? window, double now, int seconds)
    {
        long windows = channel.Windows.Values.Sum(each => each.Version);
        object shows = (channel, seconds, View, View switch
        {
            0 => (channel.Beats.Version, now),
            1 => (windows, 0),
            2 => (windows, Left?.Withheld is null ? 0 : channel.Beats.Version),
            _ => (History.Events.Version, 0.0),
        });
        if (!shows.Equals(_figuresShow))
        {
            Figure[] figures = View switch
            {
                0 => [LiveFigures.Tachogram(channel, now)],
                1 => LiveFigures.Trends(channel, seconds),
                2 => LiveFigures.Of(window, channel),
                _ => [],
            };
            (_figuresShow, Left, Right) = (shows, figures.ElementAtOrDefault(0), figures.ElementAtOrDefault(1));
            Events = figures.Length == 0 ? [.. History.Events.Items.Reverse()] : null;
        }
    }

    partial void OnChannelChanged(ChannelViewModel? value)
    {
        ChannelViewModel? companion = Channels.FirstOrDefault(other => other.IsPulse != value?.IsPulse);
        Waves = [.. Channels.Where(channel => channel == value || channel == companion)];
    }

    partial void OnWindowChanged(WindowChoice? value)
    {
        IEnumerable<string> headlines =
            HeadlineKeys.Where(key => MetricTable.Find(key)!.LeastDuration.TotalSeconds <= value?.Seconds);
        (_metricsShow, Metrics) = (null, MetricsViewModel.Of(headlines.Take(HeadlineCount), _ => true));
    }
}
