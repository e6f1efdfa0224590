using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Timing;

/// <summary>
/// The rows of a device with a clock of its own, kept in step with the monotonic clock. It tells the sink the true
/// rate, steered very slightly so that no error of time builds up, and gives each inserted gap the length that the
/// clock shows. To know either, it holds back the first rows, and the first after such a gap.
/// </summary>
/// <param name="places">For each channel, the place of its sample in a row.</param>
/// <param name="sink">Gets the blocks, gaps and rates.</param>
/// <param name="nominalHertz">The rate that the device should have.</param>
/// <param name="clock">Read at each delivery.</param>
/// <param name="origin">The clock's time at index 0, if other devices share the axis; else the first row's.</param>
internal sealed class TimedRows(int[] places, ISampleSink sink, double nominalHertz, SourceClock clock, double? origin)
    : SampleRows(places, sink)
{
    private const double HoldAfterGapSeconds = 1;
    private const double LongestHoldSeconds = 6;
    private const double SteerSeconds = 5;

    // The share by which steering may stretch an interval, once the first estimates are past.
    private const double MostSteering = 0.0005;
    private const double SettlingSeconds = 20;

    // Where time is further behind than this, samples were lost unseen.
    private const double UnseenLossSeconds = 0.1;

    // A growing gap stays this far behind the clock, since it cannot be taken back.
    private const double GapMarginSeconds = 0.2;

    private readonly RateEstimator _estimator = new(nominalHertz);
    private readonly SampleTimes _times = new(nominalHertz);
    private readonly double _started = clock.Seconds;
    private double? _origin = origin;
    private bool _isHolding = true, _isFasterThanLife, _hasToldOfOddRate, _needsGap;
    private long _owedGap, _observed, _nextSteering, _firstCount;
    private volatile SamplingHealth? _health;

    /// <summary>Corrects only the rate: nothing is held back, and no gap is added or changed.</summary>
    public bool KeepsIndices { get; init => (field, _isHolding) = (value, !value); }

    /// <summary>The best estimate of the true rate.</summary>
    public double Hertz => 1 / _estimator.Line.Period;

    /// <summary>Any thread may read it.</summary>
    public SamplingHealth? Health => _health;

    /// <summary>See <see cref="Source.LeadSeconds"/>.</summary>
    public double LeadSeconds { get; private set; }

    private bool IsTimed => _origin is not null && !_isFasterThanLife;

    // How far the sink's time is behind the device's, at the next row to be sent.
    private double Behind => _estimator.Line.SecondsAt(Passed) - _origin!.Value - _times.SecondsAt(Sent);

    public override void Deliver() => Deliver(clock.Seconds);

    public override void Deliver(double seconds)
    {
        bool hasMoved = Count > Math.Max(_observed, Passed) && _estimator.Add(new Arrival(Count - 1, seconds));
        _observed = Count;

        // What waited before the first delivery says nothing of the pace.
        _firstCount = _firstCount == 0 ? Count : _firstCount;
        double ahead = ((Count - _firstCount) / nominalHertz) - (2 * (seconds - _started));
        _isFasterThanLife |= !_estimator.IsLocked && ahead > LongestHoldSeconds;
        double held = (Count - Passed) / nominalHertz;
        if (_isHolding && held < (_estimator.IsLocked ? HoldAfterGapSeconds : LongestHoldSeconds))
        {
            return;
        }

        if (_isHolding)
        {
            EndHold();
        }
        else if (hasMoved)
        {
            Follow(seconds);
        }

        Send(Count);
    }

    public override void InsertGap(long index, long count)
    {
        if (KeepsIndices && count > 0)
        {
            base.InsertGap(index, count);
            _estimator.Break();
            return;
        }

        if (index > Passed)
        {
            EndHold();
            Send(Math.Max(index, Passed));
        }

        if (count <= 0)
        {
            return;
        }

        bool isGrowing = index == Count;
        Pass(count);
        _estimator.Break();
        (_isHolding, _needsGap, _observed) = (true, _needsGap || !_isHolding, Passed);
        _owedGap += count;
        if (!IsTimed)
        {
            PayGap(_owedGap);
        }
        else if (isGrowing)
        {
            PayGap((long)_times.PositionAt(clock.Seconds - _origin!.Value - GapMarginSeconds) - Sent);
        }
    }

    public override void Finish()
    {
        if (Count > Passed)
        {
            EndHold();
            Send(Count);
        }
    }

    private void EndHold()
    {
        if (!_isHolding)
        {
            return;
        }

        _isHolding = false;
        _estimator.CloseSlot();
        if (Sent == 0 && _origin is null && _observed > Passed && !_isFasterThanLife)
        {
            LeadSeconds = _started - _estimator.Line.SecondsAt(Passed);
        }

        long gap = _owedGap;
        if (_estimator.IsLocked && !_isFasterThanLife)
        {
            _origin ??= _estimator.Line.SecondsAt(Passed) - _times.SecondsAt(Sent);
            SetRate(Hertz, leastChange: 1e-5);
        }

        // A count that agrees with the clock is the more exact of the two.
        if (IsTimed && _observed > Passed && Math.Abs(Behind - (gap / Hertz)) > _estimator.Tolerance + (0.5 / Hertz))
        {
            gap = (long)Math.Round(Behind * _times.Hertz);
        }

        // A backlog can reach into time that has been given as a gap. Kept, it would put all that follows too late.
        if (_estimator.IsLocked && gap < -UnseenLossSeconds * Hertz)
        {
            Drop((int)Math.Min(-gap, Count - Passed));
        }

        PayGap(Math.Max(gap, _needsGap ? 1 : 0));
        (_owedGap, _nextSteering) = (0, 0);
    }

    private void PayGap(long count)
    {
        if (count > 0)
        {
            SendGap(count);
            (_owedGap, _needsGap) = (_owedGap - count, false);
        }
    }

    private void Follow(double seconds)
    {
        if (_estimator.OddHertz is double odd && !_hasToldOfOddRate && seconds - _started > SettlingSeconds)
        {
            _hasToldOfOddRate = true;
            Sink.OnNotice(
                $"Samples come at about {odd:0} Hz, too far from {nominalHertz:0.###} Hz for a clock's error, so "
                + "times are not corrected; unless this is an emulator, check --rate.");
        }

        if (!_estimator.IsLocked || _isFasterThanLife || Sent < _nextSteering)
        {
            return;
        }

        _origin ??= _estimator.Line.SecondsAt(Passed) - _times.SecondsAt(Sent);
        bool isSettling = _times.SecondsAt(Sent) < SettlingSeconds;
        bool isLoss = Behind > UnseenLossSeconds + _estimator.Tolerance && _estimator.Seconds > SteerSeconds;
        if (isLoss && !isSettling && !KeepsIndices)
        {
            SendGap((long)Math.Round(Behind * _times.Hertz));
        }

        double most = isSettling ? 10 * MostSteering : MostSteering;
        double steering = Math.Clamp(Behind / Math.Clamp(_estimator.Seconds / 2, 10, 40), -most, most);

        // A clock that is right within what can be measured is left alone.
        if (_times.IsCorrected || Math.Abs(Behind) > _estimator.Tolerance)
        {
            SetRate(Hertz / (1 + steering), leastChange: 2e-6);
        }

        _nextSteering = Sent + (long)((isSettling ? 1 : SteerSeconds) * nominalHertz);
        _health = new SamplingHealth(Hertz, _estimator.Line.Scatter * 1000, MissingRows);
    }

    private void SetRate(double hertz, double leastChange)
    {
        if (Math.Abs((hertz / _times.Hertz) - 1) > leastChange)
        {
            long microhertz = (long)Math.Round(hertz * 1e6);
            _times.SetRate(Sent, microhertz);
            _times.ForgetBefore(_times.SecondsAt(Sent));
            SendRate(microhertz);
        }
    }
}
