using System.Collections.ObjectModel;
using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Subscribing;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Live;

/// <summary>One connection and its devices. The window calls <see cref="Refresh"/> for every frame.</summary>
internal sealed partial class LiveViewModel : ObservableObject, IAsyncDisposable
{
    // How far back a device is asked when it is first looked at: enough to fill the figures.
    private const int EarlierBeats = 1000;
    private const int EarlierOthers = 120;

    private static readonly TimeSpan ListPeriod = TimeSpan.FromSeconds(0.5);

    private readonly TimeProvider _time;
    private readonly Subscriber? _subscriber;
    private readonly IAsyncDisposable _link;
    private long _lastFrame;
    private long _lastList;

    /// <summary>With no broker, it shows the demo.</summary>
    public LiveViewModel(TimeProvider time, BrokerAddress? broker)
    {
        (_time, _lastFrame, Fleet, Name) = (time, time.GetTimestamp(), new Fleet(time), broker?.ToString() ?? "Demo");
        _subscriber = broker is null ? null : new Subscriber(broker, Fleet.Receive);
        _subscriber?.Start();
        _link = (IAsyncDisposable?)_subscriber ?? new DemoDevice(Fleet.Receive);
    }

    public string Name { get; }

    public bool IsDemo => _subscriber is null;

    public string Ending => IsDemo ? "End the demo" : "Disconnect";

    public Fleet Fleet { get; }

    public ObservableCollection<DeviceItem> Devices { get; } = [];

    [ObservableProperty]
    public partial bool IsConnected { get; private set; }

    [ObservableProperty]
    public partial string? Problem { get; private set; }

    [ObservableProperty]
    public partial string? Ignored { get; private set; }

    [ObservableProperty]
    public partial DeviceItem? Selected { get; set; }

    [ObservableProperty]
    public partial DeviceViewModel? Device { get; private set; }

    public void Refresh()
    {
        double elapsed = _time.GetElapsedTime(_lastFrame).TotalSeconds;
        _lastFrame = _time.GetTimestamp();
        IsConnected = _subscriber?.State.IsConnected ?? true;
        Problem = _subscriber?.State.Problem is { } problem ? $"{Plain.Of(problem)} Trying again…" : null;
        lock (Fleet.Sync)
        {
            string?[] ignored =
            [
                Fleet.IsFull ? $"Only {Fleet.MostDevices} devices are listed." : null,
                _subscriber?.Malformed is > 0 and long count ? $"Unreadable messages ignored: {count}" : null,
                _subscriber?.Missing is > 0 and long missing ? $"Messages asked for and not received: {missing}" : null,
            ];
            Ignored = string.Join('\n', ignored.OfType<string>());
            RefreshList();
            DeviceHistory? history = Selected is null ? null : Fleet.Devices[Selected.Id];
            if (history != Device?.History)
            {
                Device = history is null ? null : new DeviceViewModel(Selected!, history, Fleet.Sync);
            }

            if (history is not null)
            {
                AskForEarlier(history);
            }

            Device?.Refresh(elapsed);
        }
    }

    public ValueTask DisposeAsync() => _link.DisposeAsync();

    private void AskForEarlier(DeviceHistory history)
    {
        foreach ((Topic topic, long seq) in history.Beginnings)
        {
            int count = topic.Kind == TopicKind.Beat ? EarlierBeats : EarlierOthers;
            _subscriber?.AskFor(topic, history.Status.Recording, Math.Max(1, seq - count), seq - 1);
        }

        history.Beginnings.Clear();
    }

    private void RefreshList()
    {
        foreach (DeviceItem gone in Devices.Where(item => !Fleet.Devices.ContainsKey(item.Id)).ToList())
        {
            Devices.Remove(gone);
        }

        if (Devices.Count < Fleet.Devices.Count)
        {
            foreach (DeviceId id in Fleet.Devices.Keys.Except(Devices.Select(item => item.Id)).ToList())
            {
                int place =
                    Devices.Count(item => StringComparer.OrdinalIgnoreCase.Compare(item.Name, id.ToString()) < 0);
                Devices.Insert(place, new DeviceItem(id));
            }
        }

        bool isDue = _time.GetElapsedTime(_lastList) >= ListPeriod;
        _lastList = isDue ? _time.GetTimestamp() : _lastList;
        foreach (DeviceItem item in Devices.Where(item => isDue || item == Selected || item.Health is null))
        {
            item.Refresh(Fleet.Devices[item.Id], IsConnected);
        }

        if (Selected is null || !Devices.Contains(Selected))
        {
            Selected = Devices.FirstOrDefault(item => item.IsLive) ?? Devices.FirstOrDefault();
        }
    }
}
