using System.Collections.ObjectModel;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Subscribing;
using HrvEdge.Viewer.Live;

namespace HrvEdge.Viewer.ViewModels;

/// <summary>The connection and its devices. The window calls <see cref="Refresh"/> for every frame.</summary>
internal sealed partial class MainViewModel(TimeProvider time) : ObservableObject, IAsyncDisposable
{
    private Subscriber? _subscriber;
    private string? _addressProblem;
    private long _lastFrame = time.GetTimestamp();

    [ObservableProperty]
    public partial string Address { get; set; } = "";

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

    public ObservableCollection<DeviceItem> Devices { get; } = [];

    public Fleet Fleet { get; private set; } = new(time);

    public void Refresh()
    {
        double elapsed = time.GetElapsedTime(_lastFrame).TotalSeconds;
        _lastFrame = time.GetTimestamp();
        IsConnected = _subscriber?.State.IsConnected ?? false;
        Problem = _addressProblem ?? (_subscriber?.State.Problem is { } problem ? $"{problem} Trying again…" : null);
        lock (Fleet.Sync)
        {
            Ignored = Fleet.IsFull ? $"Only {Fleet.MostDevices} devices are listed."
                : _subscriber?.Malformed is > 0 and long count ? $"Unreadable messages ignored: {count}"
                : null;
            RefreshList();
            DeviceHistory? history = Selected is null ? null : Fleet.Devices[Selected.Id];
            if (history != Device?.History)
            {
                Device = history is null ? null : new DeviceViewModel(Selected!, history);
            }

            Device?.Refresh(elapsed);
        }
    }

    public ValueTask DisposeAsync() => _subscriber?.DisposeAsync() ?? ValueTask.CompletedTask;

    [RelayCommand]
    private async Task ConnectAsync()
    {
        BrokerAddress broker;
        try
        {
            broker = BrokerAddress.Parse(Address);
        }
        catch (UsageException fault)
        {
            _addressProblem = fault.Message;
            return;
        }

        await DisposeAsync();
        Address = broker.ToString();
        _addressProblem = null;
        Fleet = new Fleet(time);
        _subscriber = new Subscriber(broker, Fleet.Receive);
        _subscriber.Start();
    }

    partial void OnAddressChanged(string value) => _addressProblem = null;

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

        foreach (DeviceItem item in Devices)
        {
            item.Refresh(Fleet.Devices[item.Id], IsConnected);
        }

        if (Selected is null || !Devices.Contains(Selected))
        {
            Selected = Devices.FirstOrDefault(item => item.IsLive) ?? Devices.FirstOrDefault();
        }
    }
}
