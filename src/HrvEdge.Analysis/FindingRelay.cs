using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Core.Labelling;

namespace HrvEdge.Analysis;

/// <summary>
/// Stands in for the detector on a channel with no samples. Whatever the sensor says, time only moves forwards, and no
/// interval spans a gap.
/// </summary>
internal sealed class FindingRelay(SampleRate rate, IBeatSink sink)
{
    private readonly Timeline _timeline = new(sink);
    private long _count;
    private long _lastBeatUs = -1;
    private bool _isBroken = true;

    public void Push(Finding finding)
    {
        if (finding.Beat is not Beat beat)
        {
            _isBroken |= finding.State is SignalState.Gap or SignalState.LeadOff;
            _timeline.Pass(finding.TimeUs, finding.State);
        }
        else if (beat.TimeUs < _timeline.SettledUs || beat.TimeUs == _lastBeatUs)
        {
            _isBroken = true;
        }
        else
        {
            _timeline.Add(
                _isBroken ? new Beat(beat.TimeUs, 0, beat.Label, beat.Reason, false, beat.JitterUs, false) : beat,
                finding.State);
            (_lastBeatUs, _isBroken) = (beat.TimeUs, false);
        }
    }

    public void Skip(long count, GapCause cause)
    {
        _count += count;
        if (cause != GapCause.NotSent)
        {
            Push(new Finding(rate.TimeUs(_count), cause == GapCause.LeadOff ? SignalState.LeadOff : SignalState.Gap));
        }
    }
}
