using HrvEdge.Analysis.Quality;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;

namespace HrvEdge.Formats.Edits;

/// <summary>Lays edits over the beats as found. Only the intervals next to an edit are judged again.</summary>
internal static class BeatEditor
{
    private const int Added = -2;

    // Beyond these shares of its neighbours, an interval splits a real one or hides a beat.
    private const double Shortest = 0.6;
    private const double Longest = 1.6;
    private const int Neighbours = 5;

    public static BeatTrack Apply(BeatTrack found, BeatEdits edits)
    {
        if (edits.Count == 0)
        {
            return found;
        }

        List<Kept> kept = Merge(found, edits);
        var beats = new Beat[kept.Count];
        for (int i = 0; i < beats.Length; i++)
        {
            (Beat beat, int index, bool isLabelled) = kept[i];
            Kept before = i > 0 ? kept[i - 1] : new Kept(beat, -1, false);
            (long fromUs, long toUs) = (before.Beat.TimeUs, beat.TimeUs);
            bool isAsFound = index == before.Index + 1 && index >= 0;
            bool isCut = edits.ExcludedBetween(fromUs, toUs) is not null;
            long intervalUs = isCut ? 0
                : isAsFound ? beat.IntervalUs
                : toUs - fromUs > int.MaxValue || found.HasGap(fromUs, toUs) ? 0
                : toUs - fromUs;
            beats[i] = isAsFound && !isCut && !isLabelled && !before.IsLabelled
                ? beat
                : Judge(found, kept, i, (int)intervalUs, isVouchedFor: isLabelled && isAsFound);
        }

        return new BeatTrack(beats, States(found, edits), found.EndUs);
    }

    /// <summary>How many edits have no effect, for want of a beat or of signal at their time.</summary>
    public static int CountIdle(BeatTrack found, BeatEdits edits) => edits.Beats.Count(edit =>
        edit.Action == EditAction.Add ? edit.TimeUs >= found.EndUs : found.Nearest(edit.TimeUs, BeatEdits.ReachUs) < 0);

    private static List<Kept> Merge(BeatTrack found, BeatEdits edits)
    {
        // Null stands for a beat that is gone.
        Dictionary<int, BeatLabel?> fates = [];
        foreach (BeatEdit edit in edits.Beats.OrderBy(edit => edit.Action != EditAction.Label))
        {
            fates[found.Nearest(edit.TimeUs, BeatEdits.ReachUs)] = edit.Action == EditAction.Label ? edit.Label : null;
        }

        var added = new Queue<BeatEdit>(edits.Beats.Where(edit => edit.Action == EditAction.Add));
        List<Kept> kept = new(found.Beats.Length + added.Count);
        void AddBefore(long timeUs)
        {
            while (added.TryPeek(out BeatEdit edit) && edit.TimeUs < timeUs)
            {
                kept.Add(new Kept(new Beat(added.Dequeue().TimeUs, 0, edit.Label, default, false), Added, false));
            }
        }

        foreach ((int i, Beat beat) in found.Beats.Index())
        {
            AddBefore(beat.TimeUs);
            if (!fates.TryGetValue(i, out BeatLabel? fate))
            {
                kept.Add(new Kept(beat, i, false));
            }
            else if (fate is { } label)
            {
                kept.Add(new Kept(
                    new Beat(beat.TimeUs, beat.IntervalUs, label, default, false, beat.JitterUs, false), i, true));
            }
        }

        AddBefore(found.EndUs);
        kept.RemoveAll(item => edits.ExcludedBetween(item.Beat.TimeUs, item.Beat.TimeUs) is not null);
        return kept;
    }

    private static Beat Judge(BeatTrack found, List<Kept> kept, int i, int intervalUs, bool isVouchedFor)
    {
        Beat beat = kept[i].Beat;
        BeatReason reason = beat.Label == BeatLabel.Normal ? BeatReason.None : beat.Reason;
        bool counts = intervalUs > 0 && beat.Label == BeatLabel.Normal && kept[i - 1].Beat.Label == BeatLabel.Normal;
        if (counts && !isVouchedFor)
        {
            double share = intervalUs / UsualUs(kept, i);
            reason = share > Longest ? BeatReason.MissedBeat : share < Shortest ? BeatReason.ExtraBeat : reason;
            counts = reason == BeatReason.None && found.Stretches(beat.TimeUs - intervalUs, beat.TimeUs)
                .All(part => part.State != SignalState.IrregularRhythm);
        }

        bool isCloseCall = beat.IsCloseCall && beat.Label != BeatLabel.Normal;
        return new Beat(beat.TimeUs, intervalUs, beat.Label, reason, counts, beat.JitterUs, isCloseCall);
    }

    private static double UsualUs(List<Kept> kept, int at)
    {
        (int first, int last) = (Math.Max(1, at - Neighbours), Math.Min(kept.Count - 1, at + Neighbours));
        long[] intervals = [.. Enumerable.Range(first, last - first + 1)
            .Select(i => kept[i].Beat.TimeUs - kept[i - 1].Beat.TimeUs).Order()];
        return intervals[intervals.Length / 2];
    }

    /// <summary>An excluded span becomes a gap.</summary>
    private static StateChange[] States(BeatTrack found, BeatEdits edits)
    {
        List<StateChange> states = [];
        foreach (long timeUs in found.States.Select(change => change.TimeUs)
            .Concat(edits.Excluded.SelectMany(range => (long[])[range.FromUs, range.ToUs]))
            .Where(timeUs => timeUs < found.EndUs)
            .Order())
        {
            SignalState state = edits.ExcludedBetween(timeUs, timeUs) is null
                ? found.Stretches(timeUs, timeUs + 1).Select(part => part.State).FirstOrDefault(SignalState.Gap)
                : SignalState.Gap;
            if (states.Count == 0 || states[^1].State != state)
            {
                states.Add(new StateChange(timeUs, state));
            }
        }

        return [.. states];
    }

    /// <summary>A beat that stays, with its place among those found.</summary>
    private readonly record struct Kept(Beat Beat, int Index, bool IsLabelled);
}
