using HrvEdge.Devices.Gpio;
using HrvEdge.Devices.Timing;

namespace HrvEdge.Devices.Sampling;

/// <summary>Takes what a chip measures, and keeps the time axis whole where it measures nothing.</summary>
/// <param name="plan">The chip.</param>
/// <param name="rows">Timed, if the chip has a clock of its own.</param>
/// <param name="pins">With the lead-off pins open.</param>
/// <param name="notice">Tells the user.</param>
/// <param name="start">The clock's time at index 0.</param>
internal sealed class ChipRows(ChipPlan plan, SampleRows rows, Pins pins, Action<string> notice, double start)
{
    private const double BlockSeconds = 0.05;

    // Overruns are told again only after they have stayed away this long.
    private const double QuietSeconds = 60;

    private readonly TimedRows? _timed = rows as TimedRows;
    private readonly LeadOffWatch _leads = new(plan, pins);
    private readonly StuckValues _stuck = new(plan, notice);
    private Arrival _last = new(0, start);
    private double _nextDelivery, _quietAt;
    private bool _isBroken;

    public double Start => start;

    /// <summary>The index of the next sample.</summary>
    public long Count => rows.Count;

    /// <summary>When the newest sample was read.</summary>
    public double LastSeconds { get; private set; }

    /// <summary>Marks codes that have just been read if the lead-off pins say so.</summary>
    public void CheckLeads(Span<int> codes, double seconds) => _leads.Look(codes, seconds);

    public void Add(Span<int> codes)
    {
        _leads.Settle(codes, rows.Count);
        _stuck.Apply(codes);
        rows.Add(codes);
    }

    /// <summary>The newest sample was ready at this time.</summary>
    public void Measured(double seconds)
    {
        LastSeconds = seconds;
        _last = _timed is null ? _last : new Arrival(rows.Count - 1, seconds);
        if (seconds >= _nextDelivery)
        {
            // Every look into a FIFO says something about the chip's clock.
            _nextDelivery = seconds + (plan.HasOwnClock && plan.ReadyPin is null ? 0 : BlockSeconds);
            rows.Deliver(seconds - plan.DelaySeconds);
        }
    }

    /// <summary>The host came too late for so many samples.</summary>
    public void Skip(long count, double seconds)
    {
        if (count == 0)
        {
            return;
        }

        TellOfOverrun(seconds);
        if (_timed is null)
        {
            // The host may have been stopped for days, which must not be held sample by sample.
            rows.InsertGap(rows.Count, count);
        }
        else
        {
            rows.AddMissing((int)count);
        }
    }

    /// <summary>The host came too late to know how many samples it has missed.</summary>
    public void Overrun(double seconds)
    {
        TellOfOverrun(seconds);
        Break(seconds);
    }

    /// <summary>Nothing was measured from the newest sample up to this time.</summary>
    public void Break(double seconds)
    {
        rows.InsertGap(rows.Count, Math.Max(_isBroken || _timed is null ? 0 : 1, IndexAt(seconds) - rows.Count));
        _isBroken = true;
    }

    /// <summary>Ends a break, if there is one, before the sample of this time.</summary>
    public void Resume(double seconds)
    {
        if (_isBroken)
        {
            Break(seconds);
            _isBroken = false;
        }
    }

    /// <summary>Whether the chip should be set up afresh, since all its channels are stuck.</summary>
    public bool IsDueForRestart(double seconds) => _stuck.IsDueForRestart(seconds);

    /// <summary>The newest sample that is due by this time.</summary>
    public long IndexAt(double seconds) =>
        _last.Index + (long)(((seconds - _last.Seconds) * (_timed?.Hertz ?? plan.Channels[0].Hertz)) + 1e-6);

    private void TellOfOverrun(double seconds)
    {
        if (seconds >= _quietAt)
        {
            notice(
                $"The host was too slow to read the {plan.Description} in time, which leaves a gap; if this goes on, "
                + $"lower --rate{(plan.Address is null ? "" : ", set the I2C bus to 400 kHz")} or run with "
                + "'chrt --fifo 50'.");
        }

        _quietAt = seconds + QuietSeconds;
    }
}
