using System.Diagnostics;
using System.Runtime.InteropServices;

namespace HrvEdge.Devices;

/// <summary>The monotonic clock that sources pace themselves by. A test can make its time pass at will.</summary>
internal class SourceClock
{
    // .NET waits in whole milliseconds, too coarse to pace samples. Shorter waits than this go to the kernel.
    private const double FineSeconds = 0.05;
    private const double LongestWaitSeconds = 60;

    private readonly long _origin = Stopwatch.GetTimestamp();

    public virtual double Seconds => Stopwatch.GetElapsedTime(_origin).TotalSeconds;

    /// <summary>Returns at that time or soon after it, or when cancelled.</summary>
    public virtual void WaitUntil(double seconds, CancellationToken cancellation)
    {
        for (double left; (left = seconds - Seconds) > 0 && !cancellation.IsCancellationRequested;)
        {
            if (left < FineSeconds && OperatingSystem.IsLinux())
            {
                _ = Nanosleep(new Timespec(0, (nint)(left * 1e9)), 0);
            }
            else
            {
                cancellation.WaitHandle.WaitOne((int)Math.Ceiling(Math.Min(left, LongestWaitSeconds) * 1000));
            }
        }
    }

    public void Wait(double seconds, CancellationToken cancellation) => WaitUntil(Seconds + seconds, cancellation);

    [DllImport("libc", EntryPoint = "nanosleep")]
    private static extern int Nanosleep(in Timespec duration, nint remaining);

    private readonly record struct Timespec(nint Seconds, nint Nanoseconds);
}
