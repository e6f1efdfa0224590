using HrvEdge.Core;

namespace HrvEdge.Analysis;

/// <summary>Gives one channel's beats to several sinks, in their order.</summary>
public sealed class BeatFanOut(params IBeatSink[] sinks) : IBeatSink
{
    public void OnBeat(Beat beat)
    {
        foreach (IBeatSink sink in sinks)
        {
            sink.OnBeat(beat);
        }
    }

    public void OnState(long timeUs, SignalState state)
    {
        foreach (IBeatSink sink in sinks)
        {
            sink.OnState(timeUs, state);
        }
    }

    public void OnSettled(long timeUs)
    {
        foreach (IBeatSink sink in sinks)
        {
            sink.OnSettled(timeUs);
        }
    }
}
