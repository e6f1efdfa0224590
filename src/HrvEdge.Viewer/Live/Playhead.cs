namespace HrvEdge.Viewer.Live;

/// <summary>
/// The time at the waveform's right edge. Samples come in blocks, so it runs steadily a little behind them.
/// </summary>
internal sealed class Playhead
{
    private const double LagSeconds = 0.3;
    private const double LongestLagSeconds = 2;

    private double _seconds;

    /// <summary>Moves on by the time since the last frame. With no speed, which means unpaced, it jumps.</summary>
    public double Advance(double elapsedSeconds, double newestSeconds, double? speed)
    {
        double lag = (newestSeconds - _seconds) / speed.GetValueOrDefault(1);
        if (speed is null || lag is < 0 or > LongestLagSeconds)
        {
            return _seconds = newestSeconds;
        }

        // A little faster when it has fallen behind, a little slower when it is about to run out.
        double pace = speed.Value * (1 + (lag - LagSeconds));
        return _seconds = Math.Min(newestSeconds, _seconds + (elapsedSeconds * pace));
    }
}
