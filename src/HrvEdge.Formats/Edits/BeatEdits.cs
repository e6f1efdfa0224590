using HrvEdge.Core;
using HrvEdge.Formats.Beats;

namespace HrvEdge.Formats.Edits;

internal enum EditAction
{
    /// <summary>A beat lies exactly here, in place of any that was found nearby.</summary>
    Add,

    /// <summary>The beat that was found nearby is none.</summary>
    Delete,

    /// <summary>The beat that was found nearby keeps its time and gets this label.</summary>
    Label,
}

internal readonly record struct BeatEdit(long TimeUs, EditAction Action, BeatLabel Label = BeatLabel.Normal);

internal readonly record struct TimeRange(long FromUs, long ToUs);

/// <summary>
/// What a person has said about one channel's beats. Each edit names a time and not a beat's number, so it still holds
/// when another detector finds the beats. The methods leave this object as it is, and take the beats as found.
/// </summary>
/// <param name="Beats">In order of time.</param>
/// <param name="Excluded">In order of time, and apart.</param>
internal sealed record BeatEdits(IReadOnlyList<BeatEdit> Beats, IReadOnlyList<TimeRange> Excluded)
{
    /// <summary>How far from a found beat an edit may lie and still mean it: half the shortest interval.</summary>
    public const long ReachUs = 100_000;

    public static BeatEdits None { get; } = new([], []);

    public int Count => Beats.Count + Excluded.Count;

    public BeatEdits Add(long timeUs, BeatLabel label = BeatLabel.Normal) =>
        Without(edit => edit.Action == EditAction.Add && Math.Abs(edit.TimeUs - timeUs) <= ReachUs)
            .With(new BeatEdit(timeUs, EditAction.Add, label));

    public BeatEdits Delete(BeatTrack found, long timeUs)
    {
        BeatEdits rest = Without(edit => edit.Action == EditAction.Add && edit.TimeUs == timeUs);
        return rest.Decide(found, new BeatEdit(timeUs, EditAction.Delete));
    }

    public BeatEdits Move(BeatTrack found, Beat beat, long toUs) => Delete(found, beat.TimeUs).Add(toUs, beat.Label);

    public BeatEdits Relabel(BeatTrack found, long timeUs, BeatLabel label) =>
        Beats.Any(edit => edit.Action == EditAction.Add && edit.TimeUs == timeUs)
            ? Add(timeUs, label)
            : Decide(found, new BeatEdit(timeUs, EditAction.Label, label));

    public BeatEdits Exclude(params IEnumerable<TimeRange> ranges)
    {
        List<TimeRange> merged = [];
        foreach (TimeRange range in Excluded.Concat(ranges).OrderBy(range => range.FromUs))
        {
            if (merged is [.., var last] && range.FromUs <= last.ToUs)
            {
                merged[^1] = last with { ToUs = Math.Max(last.ToUs, range.ToUs) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return this with { Excluded = merged };
    }

    public BeatEdits Include(TimeRange range) => this with
    {
        Excluded =
        [
            .. Excluded
                .SelectMany(old => (TimeRange[])[
                    old with { ToUs = Math.Min(old.ToUs, range.FromUs) },
                    old with { FromUs = Math.Max(old.FromUs, range.ToUs) }])
                .Where(part => part.ToUs > part.FromUs),
        ],
    };

    /// <summary>The first excluded range that touches the time between two moments.</summary>
    public TimeRange? ExcludedBetween(long fromUs, long toUs) =>
        Sorted.CountWhile(Excluded, range => range.ToUs <= fromUs) is int at
        && at < Excluded.Count && Excluded[at].FromUs <= toUs ? Excluded[at] : null;

    /// <summary>Such as "1 beat added, 2 deleted, 1 span excluded".</summary>
    public string Describe()
    {
        (EditAction Action, string Verb)[] verbs =
            [(EditAction.Add, "added"), (EditAction.Delete, "deleted"), (EditAction.Label, "relabelled")];
        IEnumerable<string> beats = verbs
            .Select(kind => (Count: Beats.Count(edit => edit.Action == kind.Action), kind.Verb))
            .Where(kind => kind.Count > 0)
            .Select((kind, i) => $"{(i == 0 ? Printable.Count(kind.Count, "beat") : kind.Count)} {kind.Verb}");
        return string.Join(
            ", ", Excluded.Count == 0 ? beats : beats.Append($"{Printable.Count(Excluded.Count, "span")} excluded"));
    }

    /// <summary>Replaces whatever was said of the found beat that the edit means, if there is one.</summary>
    private BeatEdits Decide(BeatTrack found, BeatEdit edit) => found.Nearest(edit.TimeUs, ReachUs) is >= 0 and int at
        ? Without(old => old.Action != EditAction.Add && found.Nearest(old.TimeUs, ReachUs) == at)
            .With(edit with { TimeUs = found.Beats[at].TimeUs })
        : this;

    private BeatEdits With(BeatEdit edit) => this with { Beats = [.. Beats.Append(edit).OrderBy(e => e.TimeUs)] };

    private BeatEdits Without(Func<BeatEdit, bool> test) => this with { Beats = [.. Beats.Where(e => !test(e))] };
}
