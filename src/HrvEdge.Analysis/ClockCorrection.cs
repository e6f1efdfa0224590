using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Analysis;

/// <summary>Moves what Core found from the nominal time axis to the true one.</summary>
internal sealed class ClockCorrection(SampleTimes times, IBeatSink sink) : IBeatSink
{
    // Others ask for the times of recent samples too, such as those of a block of the waveform.
    private const double KeptSeconds = 60;

    private long _lastBeatUs;

    public void OnBeat(Beat beat)
    {
        if (times.IsCorrected)
        {
            long timeUs = times.Correct(beat.TimeUs);
            int intervalUs = beat.IntervalUs > 0 ? (int)Math.Clamp(timeUs - _lastBeatUs, 1, int.MaxValue) : 0;
            beat = new Beat(
                timeUs, intervalUs, beat.Label, beat.Reason, beat.IsNormalToNormal, beat.JitterUs, beat.IsCloseCall);
        }

        _lastBeatUs = beat.TimeUs;
        sink.OnBeat(beat);
    }

    public void OnState(long timeUs, SignalState state) => sink.OnState(times.Correct(timeUs), state);

    public void OnSettled(long timeUs)
    {
        long trueUs = times.Correct(timeUs);
        times.ForgetBefore((trueUs / 1e6) - KeptSeconds);
        sink.OnSettled(trueUs);
    }
}
