namespace HrvEdge.Telemetry.Links;

/// <summary>A token bucket on the monotonic clock, for one thread at a time. The rate may be infinite.</summary>
internal sealed class RateLimit(double perSecond, double burst, TimeProvider? time = null)
{
    private readonly TimeProvider _time = time ?? TimeProvider.System;
    private readonly double _burst = burst;
    private double _tokens = burst;
    private long? _filled;

    public double PerSecond => perSecond;

    /// <summary>How long to leave it after a failed <see cref="TryTake"/>, so that turns come in batches.</summary>
    public TimeSpan Pause => TimeSpan.FromSeconds(Math.Max(1, _burst / 4) / perSecond);

    public bool TryTake()
    {
        if (double.IsInfinity(perSecond))
        {
            return true;
        }

        long now = _time.GetTimestamp();
        _tokens = Math.Min(_burst, _tokens + (_time.GetElapsedTime(_filled ?? now, now).TotalSeconds * perSecond));
        _filled = now;
        if (_tokens < 1)
        {
            return false;
        }

        _tokens--;
        return true;
    }
}
