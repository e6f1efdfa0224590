using HrvEdge.Analysis.Quality;
using HrvEdge.Core;

namespace HrvEdge.Formats.Beats;

/// <summary>All the beats and states of one channel, in order. It never changes, so any thread may read it.</summary>
internal sealed record BeatTrack(Beat[] Beats, StateChange[] States, long EndUs)
{
    /// <summary>How many beats lie before a time.</summary>
    public int CountBefore(long timeUs) => Sorted.CountWhile(Beats, beat => beat.TimeUs < timeUs);

    /// <summary>The index of the nearest beat, or -1 if none lies within reach.</summary>
    public int Nearest(long timeUs, long reachUs)
    {
        int next = CountBefore(timeUs);
        long after = next < Beats.Length ? Beats[next].TimeUs - timeUs : long.MaxValue;
        long before = next > 0 ? timeUs - Beats[next - 1].TimeUs : long.MaxValue;
        return Math.Min(before, after) > reachUs ? -1 : before < after ? next - 1 : next;
    }

    /// <summary>The time between two moments, cut at each change of state.</summary>
    public IEnumerable<(SignalState State, long FromUs, long ToUs)> Stretches(long fromUs, long toUs)
    {
        int first = Math.Max(0, Sorted.CountWhile(States, change => change.TimeUs <= fromUs) - 1);
        for (int i = first; i < States.Length && States[i].TimeUs < toUs; i++)
        {
            long endUs = i + 1 < States.Length ? States[i + 1].TimeUs : EndUs;
            yield return (States[i].State, Math.Max(fromUs, States[i].TimeUs), Math.Min(toUs, endUs));
        }
    }

    /// <summary>Whether anything between two moments was not measured.</summary>
    public bool HasGap(long fromUs, long toUs) =>
        Stretches(fromUs, toUs).Any(part => part.State is SignalState.Gap or SignalState.LeadOff);

    public void Replay(IBeatSink sink)
    {
        int state = 0;
        void StatesUpTo(long timeUs)
        {
            for (; state < States.Length && States[state].TimeUs <= timeUs; state++)
            {
                sink.OnState(States[state].TimeUs, States[state].State);
            }
        }

        foreach (Beat beat in Beats)
        {
            StatesUpTo(beat.TimeUs);
            sink.OnBeat(beat);
            sink.OnSettled(beat.TimeUs);
        }

        StatesUpTo(long.MaxValue);
        sink.OnSettled(EndUs);
    }
}
