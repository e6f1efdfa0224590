using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>A device in the list: who it is, whether it is there, and how it is doing.</summary>
internal sealed partial class DeviceItem(DeviceId id) : ObservableObject
{
    // A few messages are always on their way.
    private const int UsualBacklog = 50;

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

    /// <summary>What is well, a line each.</summary>
    [ObservableProperty]
    public partial string? Health { get; private set; }

    /// <summary>What needs attention, a line each.</summary>
    [ObservableProperty]
    public partial string? Troubles { get; private set; }

    public void Refresh(DeviceHistory history, bool isConnected)
    {
        StatusMessage status = history.Status;
        (State, Absence) = status.State switch
        {
            StatusMessage.Stopped => ("Stopped", "The device has stopped."),
            StatusMessage.Offline => ("Offline", "The device is offline."),
            _ when !isConnected => ("Unknown", "The broker is not connected."),
            StatusMessage.Paused => ("Paused", "The device is paused."),
            _ when !history.IsLive => ("Offline", "The device has gone silent."),
            _ => ("Live", null),
        };
        (IsLive, IsSimulated) = (Absence is null, status.Simulated);
        ILookup<bool, string> lines = (IsLive ? Facts(status) : []).ToLookup(fact => fact.IsWell, fact => fact.Text);
        Health = string.Join('\n', lines[true].Prepend(IsSimulated ? $"{State} · simulated" : State));
        Troubles = lines[false].Any() ? string.Join('\n', lines[false]) : null;
    }

    private static string Size(long bytes) =>
        bytes < 1e9 ? $"{bytes / 1e6:0} MB" : $"{Wording.Round(bytes / 1e9, 2)} GB";

    private static IEnumerable<(string Text, bool IsWell)> Facts(StatusMessage status)
    {
        foreach (var same in status.Channels.Where(channel => channel.State is not null).GroupBy(c => c.State))
        {
            string names = string.Join(", ", same.Select(channel => channel.Name.ToUpperInvariant()));
            yield return ($"{names}: {Words.State(Received.Text(same.Key!))}", same.Key == "good");
        }

        string?[] well =
        [
            status.Backlog <= UsualBacklog ? "No backlog" : null,
            status.Disk is { Problem: null, FreeBytes: long free } ? $"{Size(free)} free" : null,
        ];
        if (string.Join(" · ", well.OfType<string>()) is [_, ..] line)
        {
            yield return (line, true);
        }

        if (status.Backlog > UsualBacklog)
        {
            yield return ($"Backlog of {status.Backlog:N0}", false);
        }

        if (status.Lost > 0)
        {
            yield return ($"{status.Lost:N0} messages lost", false);
        }

        if (status.Disk?.Problem is { } problem)
        {
            yield return (Received.Text(problem), false);
        }

        if (status.ClockSynced == false)
        {
            yield return ("Clock not synchronised", false);
        }
    }
}
