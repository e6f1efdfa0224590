namespace HrvEdge.Devices.Links;

/// <summary>
/// Keeps frames in their place on the time axis. Sequence numbers give a loss only modulo their period, so the clock
/// supplies the rest. A frame's lag is its time of arrival less its time on the axis. When the lag jumps, frames are
/// held back: a backlog drains and the lag returns, while after a loss it settles higher by whole periods.
/// </summary>
internal sealed class FrameTimeline(SampleRows rows, double hertz, int sequencePeriod, double startSeconds)
{
    // The share by which a device's clock may run slow without that being taken for loss.
    private const double ClockTolerance = 0.1;

    // The lag has settled when its least values in two successive looks are this close.
    private const double LookSeconds = 0.5;
    private const double SettledSeconds = 0.025;
    private const double LongestHoldSeconds = 10;

    private double _usualLag = startSeconds;
    private long _arrived;
    private bool _hasFrames, _isInterrupted;
    private Hold? _hold;

    // Where frames were last seen to be lost: the likeliest place of a longer loss.
    private long _lastLoss;

    public void Add(int lostBefore, ReadOnlySpan<int> samples)
    {
        if (lostBefore > 0)
        {
            _lastLoss = rows.Count;
            rows.AddMissing(lostBefore);
        }

        rows.Add(samples);
    }

    /// <summary>The frames added since the last call arrived at this time.</summary>
    public void Arrived(double seconds)
    {
        if (_isInterrupted)
        {
            rows.InsertGap(_arrived, Math.Max(1, FramesOverdue(seconds)));
        }

        double lag = seconds - (rows.Count / hertz);
        if (_isInterrupted || !_hasFrames)
        {
            _usualLag = lag;
        }

        if (PeriodsBehind(lag) <= 0)
        {
            _usualLag = Math.Min(lag, _usualLag + (ClockTolerance * (rows.Count - _arrived) / hertz));
            Release();
        }
        else if ((_hold ??= new Hold(_arrived, seconds)).SettledLag(seconds, lag) is double settled)
        {
            long lost = PeriodsBehind(settled) * sequencePeriod;
            rows.InsertGap(Math.Max(_hold.FirstIndex, _lastLoss), lost);
            _usualLag = settled - (lost / hertz);
            Release();
        }

        _arrived = rows.Count;
        _hasFrames = true;
        _isInterrupted = false;
    }

    /// <summary>The link is down at this time: all until then is a gap, and so is all until the next frame.</summary>
    public void Interrupt(double seconds)
    {
        Release();
        rows.InsertGap(rows.Count, Math.Max(0, FramesOverdue(seconds)));
        _arrived = rows.Count;
        _isInterrupted = true;
    }

    /// <summary>Delivers whatever is held back.</summary>
    public void Release()
    {
        _hold = null;
        rows.Deliver();
    }

    private long FramesOverdue(double seconds) => (long)Math.Round((seconds - _usualLag) * hertz) - rows.Count;

    private long PeriodsBehind(double lag) => (long)Math.Round((lag - _usualLag) * hertz / sequencePeriod);

    private sealed class Hold(long firstIndex, double startSeconds)
    {
        private readonly double _giveUp = startSeconds + LongestHoldSeconds;
        private double _lookEnd = startSeconds + LookSeconds;
        private double _least = double.PositiveInfinity, _leastBefore = double.PositiveInfinity;

        public long FirstIndex => firstIndex;

        /// <summary>Null until the lag has settled.</summary>
        public double? SettledLag(double seconds, double lag)
        {
            _least = Math.Min(_least, lag);
            if (seconds < _lookEnd)
            {
                return null;
            }

            if (Math.Abs(_least - _leastBefore) < SettledSeconds || seconds >= _giveUp)
            {
                return _least;
            }

            (_leastBefore, _least, _lookEnd) = (_least, double.PositiveInfinity, seconds + LookSeconds);
            return null;
        }
    }
}
