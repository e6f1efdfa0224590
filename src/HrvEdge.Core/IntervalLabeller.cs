using System;
using HrvEdge.Core.Labelling;

namespace HrvEdge.Core;

/// <summary>Labels beats that come without a waveform, such as a chest strap's, from their timing alone.</summary>
public sealed class IntervalLabeller
{
    private readonly RhythmLabeller _labeller;
    private readonly Timeline _timeline;
    private readonly BeatStates _states = new();
    private long _lastUs = -1;

    public IntervalLabeller(IBeatSink sink)
    {
        _timeline = new Timeline(sink);
        _labeller = new RhythmLabeller(Add);
    }

    /// <summary>Takes the next beat, in microseconds from the start of the recording.</summary>
    public void Push(long timeUs)
    {
        if (timeUs <= _lastUs)
        {
            throw new ArgumentOutOfRangeException(nameof(timeUs), "Beat times must rise, from 0.");
        }

        _lastUs = timeUs;
        _labeller.Push(new Sighting { TimeUs = timeUs });
    }

    /// <summary>Says that beats are missing before the next one, so that no interval ends on it.</summary>
    public void Break() => _labeller.Break();

    /// <summary>Ends the recording just after its last beat.</summary>
    public void Finish()
    {
        _labeller.Break();
        _timeline.Pass(_lastUs + 1, _timeline.State);
    }

    private void Add(Beat beat)
    {
        SignalState state = _states.After(beat, _labeller.IsIrregular);
        bool afterGap = beat.IntervalUs == 0 && beat.TimeUs > _timeline.SettledUs
            && (_timeline.SettledUs > 0 || beat.TimeUs > OutlierRules.LongestUs);
        _timeline.Add(beat, afterGap ? SignalState.Gap : state);
    }
}
