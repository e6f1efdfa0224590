using System.Runtime.InteropServices;
using HrvEdge.Analysis.Quality;
using HrvEdge.Core;

namespace HrvEdge.Analysis;

/// <summary>A channel's beats and states, to be read by span.</summary>
internal sealed class BeatLog
{
    private readonly List<Beat> _beats = [];
    private readonly List<StateChange> _states = [];

    public int Count => _beats.Count + _states.Count;

    public void Add(Beat beat) => _beats.Add(beat);

    public void Add(long timeUs, SignalState state) => _states.Add(new StateChange(timeUs, state));

    public ReadOnlySpan<Beat> Beats(long startUs, long endUs) =>
        CollectionsMarshal.AsSpan(_beats)[BeatsBefore(startUs)..BeatsBefore(endUs)];

    /// <summary>The state in force at the start, then each change before the end.</summary>
    public ReadOnlySpan<StateChange> States(long startUs, long endUs) =>
        CollectionsMarshal.AsSpan(_states)[StateAt(startUs)..StatesBefore(Math.Max(endUs, startUs + 1))];

    /// <summary>Frees what no span from this time on needs.</summary>
    public void ForgetBefore(long timeUs)
    {
        // Only once half is stale, so that moving the rest costs a constant amount per beat.
        int beats = BeatsBefore(timeUs);
        int states = StateAt(timeUs);
        _beats.RemoveRange(0, 2 * beats >= _beats.Count ? beats : 0);
        _states.RemoveRange(0, 2 * states >= _states.Count ? states : 0);
    }

    private int BeatsBefore(long timeUs) => CountBefore(_beats, timeUs, static beat => beat.TimeUs);

    private int StatesBefore(long timeUs) => CountBefore(_states, timeUs, static change => change.TimeUs);

    private int StateAt(long timeUs) => Math.Max(0, StatesBefore(timeUs + 1) - 1);

    private static int CountBefore<T>(List<T> items, long timeUs, Func<T, long> timeOf)
    {
        (int low, int high) = (0, items.Count);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = timeOf(items[middle]) < timeUs ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
