using HrvEdge.Core.Labelling;

namespace HrvEdge.Core;

public sealed class IntervalLabeller(IBeatSink sink)
{
    private readonly RhythmLabeller _labeller = new(sink);
    private long _lastUs;
    private bool _started;

    public void Push(long timeUs)
    {
        if (!_started) { sink.OnState(0, SignalState.Good); _started = true; }
        _labeller.Push(new Sighting { TimeUs = _lastUs = timeUs });
        sink.OnSettled(timeUs);
    }

    public void Break() => _labeller.Break();

    public void Finish() => sink.OnSettled(_lastUs + 1);
}
