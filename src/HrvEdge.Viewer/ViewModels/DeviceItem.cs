using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;

namespace HrvEdge.Viewer.ViewModels;

/// <summary>A device in the list: who it is, and whether it is there.</summary>
internal sealed partial class DeviceItem(DeviceId id) : ObservableObject
{
    public DeviceId Id => id;

    public string Name => id.ToString();

    [ObservableProperty]
    public partial bool IsLive { get; private set; }

    [ObservableProperty]
    public partial bool IsSimulated { get; private set; }

    [ObservableProperty]
    public partial string State { get; private set; } = "";

    /// <summary>Why there are no live values, or null while there are.</summary>
    [ObservableProperty]
    public partial string? Absence { get; private set; }

    public void Refresh(DeviceHistory history, bool isConnected)
    {
        (State, Absence) = history.Status.State switch
        {
            StatusMessage.Stopped => ("Stopped", "The device has stopped."),
            StatusMessage.Offline => ("Offline", "The device is offline."),
            _ when !isConnected => ("Unknown", "The broker is not connected."),
            _ when !history.IsLive => ("Offline", "The device has gone silent."),
            _ => ("Live", null),
        };
        IsLive = Absence is null;
        IsSimulated = history.Status.Simulated;
    }
}
