namespace HrvEdge.Devices.Sampling;

/// <summary>Turns a value that no longer changes into a gap: an absent or hung chip can read steadily.</summary>
internal sealed class StuckValues(ChipPlan plan, Action<string> notice)
{
    private const double StuckSeconds = 3;
    private const double FirstPatience = 2;
    private const double LongestPatience = 60;

    private readonly long _stuckCount = (long)(StuckSeconds * plan.Channels[0].Hertz);
    private readonly (int Code, long Repeats)[] _held = new (int, long)[plan.Channels.Length];
    private bool _areAllStuck;
    private double _patience = FirstPatience, _restartAt = double.NaN;

    public void Apply(Span<int> codes)
    {
        _areAllStuck = true;
        for (int channel = 0; channel < codes.Length; channel++)
        {
            ref (int Code, long Repeats) held = ref _held[channel];
            if (codes[channel] != held.Code || held.Code == SampleRows.LeadOff)
            {
                held = (codes[channel], 0);
            }
            else if (++held.Repeats == _stuckCount)
            {
                notice(
                    $"{plan.Channels[channel].Name} of the {plan.Description} has read {held.Code} for {StuckSeconds} "
                    + "s, and is a gap until that changes; check the sensor, the chip's supply and the wiring.");
            }

            codes[channel] = held.Repeats >= _stuckCount ? SampleRows.Missing : codes[channel];
            _areAllStuck &= held.Repeats >= _stuckCount;
        }
    }

    /// <summary>True at growing intervals while every channel is stuck. Reading goes on in between.</summary>
    public bool IsDueForRestart(double seconds)
    {
        if (!_areAllStuck)
        {
            (_patience, _restartAt) = (FirstPatience, double.NaN);
            return false;
        }

        if (seconds < _restartAt)
        {
            return false;
        }

        (_restartAt, _patience) = (seconds + _patience, Math.Min(2 * _patience, LongestPatience));
        return true;
    }
}
