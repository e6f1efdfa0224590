using System.Diagnostics;

namespace HrvEdge.Devices;

/// <summary>The monotonic clock that sources pace themselves by. A test overrides it to make time pass at will.</summary>
internal class SourceClock
{
    private readonly long _origin = Stopwatch.GetTimestamp();

    public virtual double Seconds => Stopwatch.GetElapsedTime(_origin).TotalSeconds;

    /// <summary>Returns at that time or soon after it, or when cancelled.</summary>
    public virtual void WaitUntil(double seconds, CancellationToken cancellation)
    {
        for (double left; (left = seconds - Seconds) > 0 && !cancellation.IsCancellationRequested;)
        {
            cancellation.WaitHandle.WaitOne((int)Math.Ceiling(Math.Min(left, 60) * 1000));
        }
    }
}
