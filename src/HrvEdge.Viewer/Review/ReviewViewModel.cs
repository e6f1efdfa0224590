using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Formats.Edits;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Figures;
using HrvEdge.Viewer.Results;

namespace HrvEdge.Viewer.Review;

/// <summary>What is in view of the open recording, and the way from one suspect beat to the next.</summary>
internal sealed partial class ReviewViewModel : ObservableObject
{
    private const double WaveformSeconds = 10;
    private const double IntervalSeconds = 120;

    private Viewport _surroundings;
    private long[] _suspects = [];

    public ReviewViewModel(OpenRecording recording, AnalysisViewModel analysis)
    {
        (Recording, Analysis, Selection, Span) = (recording, analysis, new(recording), new(recording));
        double width = HasWaveform ? WaveformSeconds : IntervalSeconds;
        View = new Viewport(0, Math.Min(recording.Seconds, width), recording.Seconds);
        Selection.PropertyChanged += (_, _) => OnPropertyChanged(nameof(Suspects));
        recording.Changed += ShowBeats;
        ShowBeats();
    }

    public OpenRecording Recording { get; }

    public AnalysisViewModel Analysis { get; }

    public Selection Selection { get; }

    public SpanForm Span { get; }

    public bool HasEdits => Recording.Edits.Count > 0;

    public string EditText => HasEdits ? $"{Recording.Edits.Describe()}." : "None. The beats are as they were found.";

    public string Channel => Recording.Input.Waveform is { Info: var info, Data: var data }
        ? $"{info.Name}  ·  {info.Hertz:0.###} Hz  ·  "
            + $"{Recording.Input.Options.Detector ?? data.Detector ?? Detectors.Default} detector"
        : Recording.Input.File.Format;

    public bool HasWaveform => Recording.Samples is not null;

    [ObservableProperty]
    public partial Viewport View { get; set; }

    [ObservableProperty]
    public partial Figure? Detail { get; private set; }

    /// <summary>The intervals of the minutes around the view.</summary>
    [ObservableProperty]
    public partial Figure? Surroundings { get; private set; }

    [ObservableProperty]
    public partial Figure? Overview { get; private set; }

    public string Suspects => _suspects.Length == 0 ? "No suspect beats"
        : Array.BinarySearch(_suspects, Selection.Beat?.TimeUs ?? -1) is >= 0 and int at
            ? $"Suspect beat {at + 1} of {_suspects.Length}"
        : Printable.Count(_suspects.Length, "suspect beat");

    /// <summary>Where a jump starts: from what is selected, if that is in view.</summary>
    private long HereUs(bool forward) => Selection.CursorUs is long cursor && View.Contains(cursor / 1e6)
        ? cursor
        : (long)(1e6 * (forward ? View.From : View.To));

    /// <summary>Past the last one, it starts again at the first.</summary>
    [RelayCommand]
    public void NextSuspect() => GoTo(_suspects, Sorted.CountWhile(_suspects, timeUs => timeUs <= HereUs(true)));

    [RelayCommand]
    public void PreviousSuspect() =>
        GoTo(_suspects, Sorted.CountWhile(_suspects, timeUs => timeUs < HereUs(false)) - 1);

    public void StepBeat(bool forward)
    {
        int at = Recording.Track.CountBefore(HereUs(forward) + (forward ? 1 : 0)) - (forward ? 0 : 1);
        if (at >= 0 && at < Recording.Track.Beats.Length)
        {
            Selection.PointAt(Recording.Track.Beats[at].TimeUs, 0);
            View = View.Contains(Selection.CursorUs!.Value / 1e6) ? View : View.Around(Selection.CursorUs.Value / 1e6);
        }
    }

    [RelayCommand]
    public void ZoomIn() => Zoom(0.5);

    [RelayCommand]
    public void ZoomOut() => Zoom(2);

    [RelayCommand]
    private void ClearEdits() => Recording.Edit(BeatEdits.None);

    private void Zoom(double factor) =>
        View = View.Zoomed(factor, Selection.CursorUs / 1e6 is double at && View.Contains(at) ? at : View.Middle);

    private void GoTo(long[] times, int at)
    {
        if (times.Length > 0)
        {
            long timeUs = times[(at + times.Length) % times.Length];
            Selection.PointAt(timeUs, 0);
            View = View.Around(timeUs / 1e6);
        }
    }

    private BeatFigures FiguresOf(Viewport view) => new(Recording.Track, view.From, view.To)
    {
        Excluded = Recording.Edits.Excluded,
        Markers = Recording.Markers,
        IsPulse = Recording.Input.Waveform?.Info.Kind == SignalKind.Ppg,
    };

    private void ShowBeats()
    {
        _suspects =
            [.. Recording.Track.Beats.Where(beat => beat.Suspicion() != Suspicion.None).Select(beat => beat.TimeUs)];
        Overview = FiguresOf(new Viewport(0, View.Whole, View.Whole)).Intervals("Whole recording");
        _surroundings = default;
        OnViewChanged(View);
        OnPropertyChanged(string.Empty);
    }

    partial void OnViewChanged(Viewport value)
    {
        BeatFigures figures = FiguresOf(value) with { IsAnnotated = true };
        Detail = Recording.Samples is { } samples
            ? figures.Waveform(Recording.Input.Signal.ToUpperInvariant(), samples)
            : figures.Intervals("Intervals");

        // It stays still for as long as it holds the view.
        double width = Math.Min(value.Whole, Math.Max(IntervalSeconds, 12 * value.Width));
        if (width != _surroundings.Width || !_surroundings.Contains(value.From) || !_surroundings.Contains(value.To))
        {
            _surroundings = (value with { Width = width }).Around(value.Middle);
            Surroundings = FiguresOf(_surroundings).Intervals("Intervals");
        }
    }
}
