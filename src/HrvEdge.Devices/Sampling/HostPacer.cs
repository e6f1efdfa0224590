namespace HrvEdge.Devices.Sampling;

/// <summary>
/// Reads a converter at fixed instants of the monotonic clock. An instant whose successor is already due is left out,
/// never made up for.
/// </summary>
internal sealed class HostPacer(IConverter converter, SamplingMeter meter, ChipPlan plan, SourceClock clock)
{
    private readonly double _hertz = plan.Channels[0].Hertz;
    private readonly int[] _codes = new int[plan.Channels.Length];
    private bool _hasBegun;

    public void Step(ChipRows rows, CancellationToken cancellation)
    {
        if (!_hasBegun)
        {
            _hasBegun = true;
            rows.Break(clock.Seconds);
        }

        clock.WaitUntil(rows.Start + (rows.Count / _hertz), cancellation);
        if (cancellation.IsCancellationRequested)
        {
            return;
        }

        double now = clock.Seconds;
        long skipped = Math.Max(0, rows.IndexAt(now) - rows.Count);
        rows.Skip(skipped, now);
        meter.Add(now, now - rows.Start - (rows.Count / _hertz), skipped);
        converter.Convert(_codes);
        rows.CheckLeads(_codes, now);
        rows.Add(_codes);
        rows.Measured(now);
    }
}
