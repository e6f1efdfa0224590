using HrvEdge.Core;

namespace HrvEdge.Formats;

/// <summary>Passes on what lies within a span, with its times unchanged. The time before the span is a gap.</summary>
internal sealed class SpanFilter(long fromUs, long toUs, IBeatSink sink) : IBeatSink
{
    private readonly long[] _timeInState = new long[(int)SignalState.IrregularRhythm + 1];
    private SignalState _state = SignalState.Gap;
    private long _stateSinceUs;
    private bool _entered;

    public long FromUs => fromUs;

    public long ToUs => toUs;

    public long Beats { get; private set; }

    public long Intervals { get; private set; }

    public long SettledUs { get; private set; }

    public bool IsPast => SettledUs >= toUs;

    /// <summary>The state that has lasted longest within the span.</summary>
    public SignalState UsualState
    {
        get
        {
            long[] times = [.. _timeInState];
            times[(int)_state] += SettledUs - _stateSinceUs;
            return (SignalState)Array.IndexOf(times, times.Max());
        }
    }

    public void OnBeat(Beat beat)
    {
        if (beat.TimeUs >= fromUs && beat.TimeUs < toUs)
        {
            Enter();
            Beats++;
            Intervals += beat.IntervalUs > 0 ? 1 : 0;
            sink.OnBeat(beat);
        }
    }

    public void OnState(long timeUs, SignalState state)
    {
        if (timeUs >= toUs)
        {
            return;
        }

        if (timeUs > fromUs || _entered || fromUs == 0)
        {
            Enter();
            timeUs = Math.Max(timeUs, fromUs);
            _timeInState[(int)_state] += timeUs - _stateSinceUs;
            _stateSinceUs = timeUs;
            sink.OnState(timeUs, state);
        }

        _state = state;
    }

    public void OnSettled(long timeUs)
    {
        SettledUs = Math.Min(timeUs, toUs);
        if (SettledUs >= fromUs)
        {
            Enter();
            sink.OnSettled(SettledUs);
        }
    }

    private void Enter()
    {
        if (!_entered && fromUs > 0)
        {
            (_entered, _stateSinceUs) = (true, fromUs);
            sink.OnState(0, SignalState.Gap);
            sink.OnState(fromUs, _state);
        }
    }
}
