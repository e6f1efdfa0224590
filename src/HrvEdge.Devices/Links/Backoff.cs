namespace HrvEdge.Devices.Links;

/// <summary>The waits between attempts to reach a device: each twice as long as the last, up to a limit.</summary>
internal sealed class Backoff(SourceClock clock)
{
    private const double FirstSeconds = 0.5;
    private const double LongestSeconds = 15;
    private const double TickSeconds = 0.25;

    private double _seconds = FirstSeconds;

    public void Reset() => _seconds = FirstSeconds;

    /// <summary>Calls <paramref name="tick"/> with the time now and then, so that a gap can grow meanwhile.</summary>
    public void Wait(Action<double> tick, CancellationToken cancellation)
    {
        for (double end = clock.Seconds + _seconds; clock.Seconds < end && !cancellation.IsCancellationRequested;)
        {
            tick(clock.Seconds);
            clock.Wait(TickSeconds, cancellation);
        }

        _seconds = Math.Min(2 * _seconds, LongestSeconds);
    }
}
