using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;
using HrvEdge.Viewer.Plots;

namespace HrvEdge.Viewer.ViewModels;

/// <summary>The page of the chosen device, for one recording.</summary>
internal sealed partial class DeviceViewModel : ObservableObject
{
    private readonly Playhead _playhead = new();
    private (ChannelViewModel?, BeatMessage?, double) _tachogramShows;

    public DeviceViewModel(DeviceItem item, DeviceHistory history)
    {
        (Item, History) = (item, history);
        Channels = [.. history.Channels.Select(channel => new ChannelViewModel(channel))];
        Metrics = new MetricsViewModel(history.Status.Settings.WindowsS);
        Channel = Channels.Count > 0 ? Channels[0] : null;
    }

    public DeviceItem Item { get; }

    public DeviceHistory History { get; }

    public IReadOnlyList<ChannelViewModel> Channels { get; }

    public MetricsViewModel Metrics { get; }

    public bool HasChoice => Channels.Count > 1;

    /// <summary>The channel that heart rate, tachogram and metrics are of.</summary>
    [ObservableProperty]
    public partial ChannelViewModel? Channel { get; set; }

    /// <summary>The chosen channel, and the first one of the other kind of signal.</summary>
    [ObservableProperty]
    public partial IReadOnlyList<ChannelViewModel> Waves { get; private set; } = [];

    [ObservableProperty]
    public partial string Details { get; private set; } = "";

    [ObservableProperty]
    public partial Trace Intervals { get; private set; } = Trace.Empty;

    public void Refresh(double elapsedSeconds)
    {
        StatusMessage status = History.Status;
        Details = string.Join("  ·  ", Facts(status));
        if (Channel is null)
        {
            return;
        }

        double end =
            _playhead.Advance(elapsedSeconds, Waves.Max(wave => wave.History.Wave.EndSeconds), status.Settings.Speed);
        foreach (ChannelViewModel wave in Waves)
        {
            wave.Refresh(end, status.Settings.Wave, Item.Absence);
        }

        double now = status.TimeS ?? 0;
        if ((Channel, Channel.History.NewestBeat, now) != _tachogramShows)
        {
            _tachogramShows = (Channel, Channel.History.NewestBeat, now);
            Intervals = Tachogram.Draw(Channel.History, now);
        }

        Metrics.Refresh(Channel.History, now, Item.IsLive);
    }

    private static IEnumerable<string> Facts(StatusMessage status)
    {
        if (!status.Simulated)
        {
            yield return status.Source;
        }

        if (status.TimeS is { } seconds)
        {
            yield return Words.Clock(seconds);
        }

        if (status.Settings.Speed != 1)
        {
            yield return status.Settings.Speed is { } speed ? $"{speed:G4}× speed" : "full speed";
        }

        // A few are always on their way.
        if (status.Backlog > 50)
        {
            yield return $"{status.Backlog} messages still to come";
        }

        if (status.Lost > 0)
        {
            yield return $"{status.Lost} messages lost";
        }
    }

    partial void OnChannelChanged(ChannelViewModel? value)
    {
        ChannelViewModel? companion = Channels.FirstOrDefault(other => other.IsPulse != value?.IsPulse);
        Waves = [.. Channels.Where(channel => channel == value || channel == companion)];
    }
}
