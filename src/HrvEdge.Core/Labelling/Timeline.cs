using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Labelling;

/// <summary>
/// Keeps the promises of <see cref="IBeatSink"/>: states only as they change, and time only forwards.
/// </summary>
internal sealed class Timeline(IBeatSink sink)
{
    private bool _hasState;

    public SignalState State { get; private set; }

    public long SettledUs { get; private set; }

    /// <summary>Gives the state from the settled time up to a beat, and then the beat.</summary>
    public void Add(Beat beat, SignalState state)
    {
        Enter(state);
        sink.OnBeat(beat);
        Settle(beat.TimeUs);
    }

    /// <summary>Gives the state from the settled time up to a later one, with no beat in between.</summary>
    public void Pass(long untilUs, SignalState state)
    {
        if (untilUs > SettledUs)
        {
            Enter(state);
            Settle(untilUs);
        }
    }

    private void Enter(SignalState state)
    {
        if (!_hasState || state != State)
        {
            _hasState = true;
            State = state;
            sink.OnState(SettledUs, state);
        }
    }

    private void Settle(long timeUs)
    {
        SettledUs = Max(SettledUs, timeUs);
        sink.OnSettled(SettledUs);
    }
}
