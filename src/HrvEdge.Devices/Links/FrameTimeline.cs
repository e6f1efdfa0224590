using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Links;

/// <summary>
/// Keeps frames in their place on the time axis. Sequence numbers give a loss only modulo their period, so the clock
/// supplies the rest. A frame's lag is its time of arrival less its time on the axis. When the lag jumps, frames are
/// held back: a backlog drains and the lag returns, while after a loss it settles higher by whole periods.
/// </summary>
internal sealed class FrameTimeline(
    SampleRows rows, StuckWatch stuck, double hertz, int sequencePeriod, double startSeconds)
{
    /// <summary>The period of frames whose numbers show every loss.</summary>
    public const int NeverRepeats = int.MaxValue;

    // The share by which a device's clock may run slow without that being taken for loss.
    private const double ClockTolerance = 0.12;

    // A link's delay wanders, so a smaller rise of the lag proves nothing.
    private const double LeastLossSeconds = 0.06;

    // The lag has settled when its least values in two successive looks are this close.
    private const double LookSeconds = 0.5;
    private const double SettledSeconds = 0.025;
    private const double LongestHoldSeconds = 10;

    // The lag says nothing of the device's clock until the first backlog has drained.
    private const double WarmUpSeconds = 1;
    private const double LeastDriftSpanSeconds = 3;

    private double _usualLag = startSeconds;
    private long _usualAt, _arrived;
    private double _warmAt, _driftSeconds, _driftSpanSeconds;
    private bool _hasFrames, _isInterrupted;
    private Hold? _hold;

    // Where frames were last seen to be lost: the likeliest place of a longer loss.
    private long _lastLoss;

    /// <summary>The index of the next frame.</summary>
    public long Count => rows.Count;

    // What the lag gains each second because the device's clock is slow.
    private double Drift => Math.Clamp(
        _driftSeconds / Math.Max(_driftSpanSeconds, LeastDriftSpanSeconds), -ClockTolerance, ClockTolerance);

    public void Add(int lostBefore, ReadOnlySpan<int> samples)
    {
        Skip(lostBefore, GapCause.Missing);
        stuck.Add(samples);
        if (stuck.IsStuck)
        {
            rows.AddMissing(1);
        }
        else
        {
            rows.Add(samples);
        }
    }

    public void Skip(int count, GapCause cause)
    {
        if (count > 0)
        {
            _lastLoss = cause == GapCause.Missing ? rows.Count : _lastLoss;
            rows.AddMissing(count, cause);
        }

        if (cause == GapCause.LeadOff)
        {
            stuck.Reset();
        }
    }

    /// <summary>The frames added since the last call arrived at this time.</summary>
    public void Arrived(double seconds)
    {
        if (_isInterrupted)
        {
            rows.InsertGap(_arrived, Math.Max(1, FramesIn(Lateness(seconds))));
        }

        if (_isInterrupted || !_hasFrames)
        {
            _warmAt = seconds + WarmUpSeconds;
            Settle(Lag(seconds));
        }
        else if (FramesLost(Lateness(seconds)) == 0)
        {
            double span = (rows.Count - _usualAt) / hertz;
            double change = Math.Min(Lag(seconds) - _usualLag, ClockTolerance * span);
            if (seconds >= _warmAt)
            {
                (_driftSeconds, _driftSpanSeconds) = (_driftSeconds + change, _driftSpanSeconds + span);
            }

            Settle(_usualLag + change);
        }
        else if ((_hold ??= new Hold(_arrived, seconds)).Settled(seconds, Lateness(seconds)) is double lateness)
        {
            long lost = FramesLost(lateness);
            double lag = Lag(seconds) - Lateness(seconds) + lateness - (lost / hertz);
            rows.InsertGap(Math.Max(_hold.FirstIndex, _lastLoss), lost);
            Settle(lag);
        }

        _arrived = rows.Count;
        _hasFrames = true;
        _isInterrupted = false;
    }

    /// <summary>The link is down at this time: all until then is a gap, and so is all until the next frame.</summary>
    public void Interrupt(double seconds)
    {
        Release();
        rows.InsertGap(rows.Count, Math.Max(0, FramesIn(Lateness(seconds))));
        _arrived = rows.Count;
        _isInterrupted = true;
    }

    /// <summary>Delivers whatever is held back.</summary>
    public void Release()
    {
        _hold = null;
        rows.Deliver();
    }

    private void Settle(double lag)
    {
        (_usualLag, _usualAt) = (lag, rows.Count);
        Release();
    }

    private double Lag(double seconds) => seconds - (rows.Count / hertz);

    private double Lateness(double seconds) => Lag(seconds) - _usualLag - (Drift * (rows.Count - _usualAt) / hertz);

    private long FramesIn(double seconds) => (long)Math.Round(seconds * hertz / (1 + Drift));

    private long FramesLost(double lateness) => lateness < LeastLossSeconds
        ? 0
        : (long)Math.Round((double)FramesIn(lateness) / sequencePeriod) * sequencePeriod;

    private sealed class Hold(long firstIndex, double startSeconds)
    {
        private readonly double _giveUp = startSeconds + LongestHoldSeconds;
        private double _lookEnd = startSeconds + LookSeconds;
        private double _least = double.PositiveInfinity, _leastBefore = double.PositiveInfinity;

        public long FirstIndex => firstIndex;

        /// <summary>Null until the lateness has settled.</summary>
        public double? Settled(double seconds, double lateness)
        {
            _least = Math.Min(_least, lateness);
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
