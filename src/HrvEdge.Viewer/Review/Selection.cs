using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Edits;
using HrvEdge.Reports.Model;

namespace HrvEdge.Viewer.Review;

/// <summary>What is pointed at (a moment, a beat or a span), and the edits that can be made to it.</summary>
internal sealed partial class Selection : ObservableObject
{
    private readonly OpenRecording _recording;

    public Selection(OpenRecording recording)
    {
        _recording = recording;
        recording.Changed += () => Set(CursorUs, Range);
    }

    public long? CursorUs { get; private set; }

    /// <summary>The beat that lies exactly at the cursor.</summary>
    public Beat? Beat { get; private set; }

    public TimeRange? Range { get; private set; }

    public bool IsBeat => Beat is not null && Range is null;

    public bool IsMoment => CursorUs is not null && Beat is null && Range is null;

    public bool IsRange => Range is not null;

    public bool HasExcluded => Range is { } range && Edits.ExcludedBetween(range.FromUs, range.ToUs - 1) is not null;

    public BeatLabel? Label => Beat?.Label;

    public string Text => Range is { } range
        ? $"{Clock(range.FromUs)} to {Clock(range.ToUs)}  ·  {Wording.Duration((range.ToUs - range.FromUs) / 1e6)}"
        : Beat is { } beat ? string.Join("  ·  ", Facts(beat))
        : CursorUs is long cursor ? Clock(cursor)
        : "Click a beat to edit it, and drag it to move it. Double-click to add one. Shift-drag to select a span.";

    private BeatEdits Edits => _recording.Edits;

    /// <summary>Selects the beat within reach, or else the excluded span there, or else just the moment.</summary>
    public void PointAt(long timeUs, long reachUs)
    {
        int near = _recording.Track.Nearest(timeUs, reachUs);
        long cursorUs = near < 0 ? Inside(timeUs) : _recording.Track.Beats[near].TimeUs;
        Set(cursorUs, Edits.ExcludedBetween(cursorUs, cursorUs));
    }

    public void SelectBetween(long oneUs, long otherUs) => Set(null, Inside(oneUs) == Inside(otherUs)
        ? null
        : new TimeRange(Inside(Math.Min(oneUs, otherUs)), Inside(Math.Max(oneUs, otherUs))));

    public void Clear() => Set(null, null);

    /// <summary>A move too short to reach another wave is taken as meant.</summary>
    public void MoveBeat(long toUs)
    {
        if (IsBeat && Beat is { } beat)
        {
            toUs = Math.Abs(toUs - beat.TimeUs) > BeatEdits.ReachUs ? Placed(toUs) : Placeable(toUs);
            CursorUs = toUs;
            _recording.Edit(Edits.Move(_recording.Found, beat, toUs));
        }
    }

    [RelayCommand]
    public void Add()
    {
        if (IsMoment)
        {
            long timeUs = Placed(CursorUs!.Value);
            _recording.Edit(Edits.Add(timeUs));
            Set(timeUs, null);
        }
    }

    [RelayCommand]
    public void Delete() => _recording.Edit(IsBeat ? Edits.Delete(_recording.Found, CursorUs!.Value) : Edits);

    [RelayCommand]
    public void Relabel(BeatLabel label) =>
        _recording.Edit(IsBeat ? Edits.Relabel(_recording.Found, CursorUs!.Value, label) : Edits);

    [RelayCommand]
    public void Exclude() => UseRange(range => _recording.Edit(Edits.Exclude(range)));

    [RelayCommand]
    public void Include() => UseRange(range => _recording.Edit(Edits.Include(range)));

    [RelayCommand]
    public void Analyse() => UseRange(range => _recording.Span = range);

    private static string Clock(long timeUs) => Phrases.Clock(timeUs / 1e6);

    private static IEnumerable<string> Facts(Beat beat)
    {
        yield return $"Beat at {Clock(beat.TimeUs)}";
        yield return beat.IntervalUs == 0 ? "no interval"
            : $"{beat.IntervalUs / 1e3:0} ms, {(beat.IsNormalToNormal ? "counted" : "not counted")}";
        if (beat.Reason != BeatReason.None)
        {
            yield return Phrases.Spaced(beat.Reason.Name());
        }
    }

    private void UseRange(Action<TimeRange> use)
    {
        if (Range is { } range)
        {
            Clear();
            use(range);
        }
    }

    private long Inside(long timeUs) => Math.Clamp(timeUs, 0, _recording.Found.EndUs);

    private long Placeable(long timeUs) => Math.Max(0, Math.Min(timeUs, _recording.Found.EndUs - 1));

    private long Placed(long timeUs) =>
        Placeable(_recording.Samples is { } samples ? BeatPlacer.Place(samples, _recording.Track, timeUs) : timeUs);

    private void Set(long? cursorUs, TimeRange? range)
    {
        (CursorUs, Range) = (cursorUs, range);
        Beat = _recording.Track.Nearest(cursorUs ?? -1, 0) is >= 0 and int at ? _recording.Track.Beats[at] : null;
        OnPropertyChanged(string.Empty);
    }
}
