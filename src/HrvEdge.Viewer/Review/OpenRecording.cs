using System.Buffers;
using System.Text;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis.Signals;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Edits;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Recording.Reading;
using HrvEdge.Reports.Figures;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Review;

/// <summary>One channel of a file, in memory, with its edits and their history.</summary>
internal sealed partial class OpenRecording : ObservableObject, IDisposable
{
    private readonly Stack<BeatEdits> _undone = new();
    private readonly Stack<BeatEdits> _earlier = new();
    private BeatEdits _saved;

    /// <summary>Reads the whole channel. To cancel, throw from <paramref name="progress"/>.</summary>
    public OpenRecording(string path, InputOptions options, Action<double> progress)
    {
        Input = BeatInput.Open(path, options);
        try
        {
            Samples = Input.Waveform is { Data.HasSamples: true } waveform ? new HeldSamples(waveform) : null;
            Found = Input.FindAll(progress, Samples is null ? null : Samples.Add, CancellationToken.None);
            Samples?.Finish();
            Markers = Input.File.Run is null ? [] : MarkersOf(path);
            BeatEdits? saved = Input.EditFile?.Load(Found);
            HasUnfitEdits = saved is null && Input.HasSavedEdits;
            Edits = _saved = saved ?? BeatEdits.None;
            Track = BeatEditor.Apply(Found, Edits);
        }
        catch
        {
            Input.Dispose();
            throw;
        }
    }

    /// <summary>Raised when the beats or the span to analyse have changed.</summary>
    public event Action? Changed;

    public BeatInput Input { get; }

    public string Name => Input.File.Bytes.Name;

    /// <summary>Null where there are only beats.</summary>
    public HeldSamples? Samples { get; }

    public Marker[] Markers { get; }

    public BeatTrack Found { get; }

    private bool HasUnfitEdits { get; }

    public bool IsSimulated => Input.File.Run?.IsSimulated == true;

    public double Seconds => Math.Max(1, Found.EndUs / 1e6);

    public BeatEdits Edits { get; private set; }

    /// <summary>The beats as edited.</summary>
    public BeatTrack Track { get; private set; }

    public bool IsChanged => !ReferenceEquals(Edits, _saved);

    /// <summary>The span to analyse; null for everything.</summary>
    [ObservableProperty]
    public partial TimeRange? Span { get; set; }

    private bool CanUndo => _earlier.Count > 0;

    private bool CanRedo => _undone.Count > 0;

    /// <summary>The edits and the span as they are now. Hold its file's lock while reading it.</summary>
    public BeatInput Snapshot() => Input.With(
        Edits,
        Durations.FromMicroseconds(Span?.FromUs ?? 0),
        Span?.ToUs < Found.EndUs ? Durations.FromMicroseconds(Span.Value.ToUs) : null);

    /// <summary>What was assumed or noticed, a sentence each. The edits have their own place.</summary>
    public IEnumerable<string> NotesOn(InputSummary? read) => ((string?[])
    [
        .. (read?.Notes ?? []).Where(note => !note.StartsWith(BeatInput.Edited, StringComparison.Ordinal)),
        HasUnfitEdits ? Input.UnfitEdits : null,
        Samples?.IsWhole == false ? "The recording is too long to hold, so only its outline is drawn." : null,
    ]).OfType<string>();

    public void Edit(BeatEdits edits)
    {
        if (!(edits.Beats.SequenceEqual(Edits.Beats) && edits.Excluded.SequenceEqual(Edits.Excluded)))
        {
            _undone.Clear();
            Step(edits, _earlier);
        }
    }

    /// <summary>Gives the name of the file that was written.</summary>
    public string Save()
    {
        Input.EditFile!.Save(Edits, Found);
        _saved = Edits;
        OnPropertyChanged(nameof(IsChanged));
        return Input.EditFile.Name;
    }

    // An export may still be reading.
    public void Dispose() => Task.Run(() =>
    {
        lock (Input.File)
        {
            Input.Dispose();
        }
    });

    private static Marker[] MarkersOf(string path) =>
    [
        .. RecordingSummary.Of(path).Events()
            .Select(json => Payloads.Read(TopicKind.Event, new ReadOnlySequence<byte>(Encoding.UTF8.GetBytes(json))))
            .OfType<EventMessage>()
            .Where(happened => happened.Type == EventMessage.Marker)
            .Select(marker => new Marker(marker.TimeS, Printable.Of(marker.Text))),
    ];

    [RelayCommand(CanExecute = nameof(CanUndo))]
    private void Undo() => Step(_earlier.Pop(), _undone);

    [RelayCommand(CanExecute = nameof(CanRedo))]
    private void Redo() => Step(_undone.Pop(), _earlier);

    private void Step(BeatEdits edits, Stack<BeatEdits> history)
    {
        history.Push(Edits);
        (Edits, Track) = (edits, BeatEditor.Apply(Found, edits));
        UndoCommand.NotifyCanExecuteChanged();
        RedoCommand.NotifyCanExecuteChanged();
        OnPropertyChanged(nameof(IsChanged));
        Changed?.Invoke();
    }

    partial void OnSpanChanged(TimeRange? value) => Changed?.Invoke();
}
