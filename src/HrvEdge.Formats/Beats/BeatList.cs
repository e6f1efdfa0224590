using HrvEdge.Core;

namespace HrvEdge.Formats.Beats;

/// <summary>Keeps the beats that it is given.</summary>
internal sealed class BeatList : List<Beat>, IBeatSink
{
    public void OnBeat(Beat beat) => Add(beat);

    public void OnState(long timeUs, SignalState state)
    {
    }

    public void OnSettled(long timeUs)
    {
    }
}
