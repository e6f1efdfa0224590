namespace HrvEdge.Telemetry.Publishing;

/// <summary>Anchors a recording's own time, which is its sample count, to UTC.</summary>
internal sealed class RecordingClock
{
    private static readonly TimeSpan LeastStep = TimeSpan.FromSeconds(1);

    private readonly TimeProvider _time;
    private readonly long _started;
    private DateTime _anchor;

    public RecordingClock(TimeProvider time)
    {
        _time = time;
        _started = time.GetTimestamp();
        _anchor = time.GetUtcNow().UtcDateTime;
    }

    public DateTime UtcNow => ToMilliseconds(_time.GetUtcNow().UtcDateTime);

    public DateTime UtcAt(double seconds) => ToMilliseconds(_anchor.AddSeconds(seconds));

    /// <summary>If the system clock was set since the last call, moves the anchor with it and gives the step.</summary>
    public TimeSpan? FollowStep()
    {
        // Between two monotonic readings, so that a pause of this thread is not taken for a step.
        TimeSpan before = _time.GetElapsedTime(_started);
        TimeSpan wall = _time.GetUtcNow().UtcDateTime - _anchor;
        TimeSpan after = _time.GetElapsedTime(_started);
        if (wall > before - LeastStep && wall < after + LeastStep)
        {
            return null;
        }

        _anchor += wall - after;
        return wall - after;
    }

    public static DateTime ToMilliseconds(DateTime utc) => utc.AddTicks(-(utc.Ticks % TimeSpan.TicksPerMillisecond));
}
