using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Publishing;

/// <summary>Anchors a recording's own time, which is its sample count, to UTC.</summary>
internal sealed class RecordingClock
{
    private static readonly TimeSpan LeastStep = TimeSpan.FromSeconds(1);

    private readonly TimeProvider _time;
    private readonly Func<bool?> _isSynchronised;
    private readonly long _started;
    private DateTime _anchor;
    private double _leadSeconds;

    public RecordingClock(TimeProvider time, Func<bool?>? isSynchronised = null)
    {
        (_time, _isSynchronised) = (time, isSynchronised ?? (() => null));
        IsSynchronised = _isSynchronised();
        _started = time.GetTimestamp();
        _anchor = time.GetUtcNow().UtcDateTime;
        Start = (UtcAt(0), IsSynchronised);
    }

    public DateTime UtcNow => ToMilliseconds(_time.GetUtcNow().UtcDateTime);

    /// <summary>Of the clock on which <see cref="UtcAt"/> rests; null if unknown.</summary>
    public bool? IsSynchronised { get; private set; }

    /// <summary>When the recording began: by the first synchronised clock, and until then by the newest.</summary>
    public (DateTime Utc, bool? IsSynchronised) Start { get; private set; }

    public DateTime UtcAt(double seconds) => ToMilliseconds(_anchor.AddSeconds(seconds - _leadSeconds));

    /// <summary>The recording's time 0 was so long before this clock was made. Call it first.</summary>
    public void Backdate(double seconds)
    {
        _leadSeconds = seconds;
        Start = (UtcAt(0), IsSynchronised);
    }

    /// <summary>Follows the system clock, and gives events for what has become of it since the last call.</summary>
    public List<EventMessage> Follow(double seconds)
    {
        // In this order, so that no time from before a step is ever called synchronised.
        bool? isSynchronised = _isSynchronised();
        List<EventMessage> events = [];
        if (FollowStep() is { TotalSeconds: double step })
        {
            string text = $"The system clock was moved by {step:F1} s; intervals are unaffected.";
            events.Add(
                new() { Type = EventMessage.ClockStep, TimeS = seconds, Text = text, StepS = Math.Round(step, 3) });
        }

        if (isSynchronised == true && IsSynchronised == false)
        {
            events.Add(
                new() { Type = EventMessage.ClockSync, TimeS = seconds, Text = "The system clock is synchronised." });
        }

        IsSynchronised = isSynchronised;
        Start = Start.IsSynchronised == true ? Start : (UtcAt(0), isSynchronised);
        return events;
    }

    public static DateTime ToMilliseconds(DateTime utc) => utc.AddTicks(-(utc.Ticks % TimeSpan.TicksPerMillisecond));

    private TimeSpan? FollowStep()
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
}
