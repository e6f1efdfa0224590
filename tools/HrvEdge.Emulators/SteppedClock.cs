using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>A clock that jumps to the end of every wait, so that an hour passes at once, and repeatably.</summary>
internal sealed class SteppedClock : SourceClock
{
    private double _seconds;

    /// <summary>By how many seconds a wait that should end at this time oversleeps.</summary>
    public Func<double, double> Lateness { get; init; } = _ => 0;

    public override double Seconds => Volatile.Read(ref _seconds);

    public override void WaitUntil(double seconds, CancellationToken cancellation)
    {
        if (seconds > Seconds)
        {
            Volatile.Write(ref _seconds, seconds + Lateness(seconds));
        }
    }
}
