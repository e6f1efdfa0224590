using HrvEdge.Devices.Gpio;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Cli.Live;

/// <summary>
/// What all the recordings of one run share. <paramref name="Note"/> tells the user, and never waits.
/// </summary>
internal sealed record RunParts(
    DeviceId Device, Store Store, Publisher Publisher, StatusBoard Board, RunControl Control, Action<string> Note)
{
    /// <summary>The LED and the button, if there is either.</summary>
    public Panel? Panel { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public Func<bool?> IsClockSynchronised { get; init; } = SystemClock.IsSynchronised;

    /// <summary>Of the recordings that have ended.</summary>
    public long Beats { get; set; }

    /// <summary>Of the recordings that have ended.</summary>
    public double Seconds { get; set; }

    /// <summary>How many of the outbox's lost messages an event has told of.</summary>
    public long LostAnnounced { get; set; }
}
