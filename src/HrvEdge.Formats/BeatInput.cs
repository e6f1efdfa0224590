using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Edits;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats;

/// <summary>The beats of any file: found in one of its channels, or taken from its intervals; as edited.</summary>
internal sealed class BeatInput : IDisposable
{
    /// <summary>How the note on edits that were given by <see cref="With"/> starts.</summary>
    public const string Edited = "The beats were edited";

    private (BeatTrack Track, BeatPass Pass)? _all;
    private BeatEdits? _edits;

    /// <summary>Reads a file that is already open. One file can serve several inputs, one for each channel.</summary>
    public BeatInput(InputFile file, InputOptions options)
    {
        (File, Options) = (file, options);
        if ((file is BeatFile && options.Kind is not null)
            || (file is WaveformFile && options.Signal == InputSignal.Rr))
        {
            string content = file is BeatFile ? "beats and no waveform" : "a waveform and no intervals";
            throw file.Bytes.Question($"It holds {content}; leave --signal out.");
        }

        if (file is WaveformFile waveforms)
        {
            Waveform = waveforms.Choose(options.Channel, options.Kind);
            Duration = TimeSpan.FromSeconds(Waveform.Times.SecondsAt(Waveform.Data.Length));
        }
        else
        {
            Duration = TimeSpan.FromSeconds(((BeatFile)file).LastSeconds);
            if (options.Detector is not null)
            {
                file.Note("--detector has no effect, since the file holds beats already.");
            }
        }

        if (options.From > TimeSpan.Zero && options.From >= Duration)
        {
            throw file.Bytes.Question($"It ends at {Duration.TotalSeconds:0.###} s; give an earlier --from.");
        }
    }

    public InputFile File { get; }

    public InputOptions Options { get; private set; }

    /// <summary>The chosen channel, or null for a file of intervals.</summary>
    public Waveform? Waveform { get; }

    /// <summary>Of the whole recording.</summary>
    public TimeSpan Duration { get; }

    /// <summary>ecg, ppg or rr.</summary>
    public string Signal => Waveform?.Info.Kind.Name() ?? "rr";

    /// <summary>Where this channel's edits are kept; null for standard input.</summary>
    public EditFile? EditFile => File.MainPath == FileBytes.StandardInput
        ? null
        : new EditFile(File.MainPath + EditFile.Suffix, Signal, Waveform?.Number);

    public bool HasSavedEdits => !Options.IgnoreEdits && EditFile is { HasEdits: true };

    /// <summary>The note for saved edits that do not fit.</summary>
    public string UnfitEdits =>
        $"The edits in '{EditFile?.Name}' are not applied, since they were made on other beats: the file has changed, "
        + "or is read with another rate or detector.";

    private IStoredBeats? StoredBeats =>
        Waveform?.Data is { } data && (Options.Detector is null || !data.HasSamples) ? data.Beats : null;

    public static BeatInput Open(string path, InputOptions options)
    {
        InputFile file = InputFile.Open(path, options);
        try
        {
            return new BeatInput(file, options);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Feeds the sink the span's beats and states. Detection always starts where the recording does, so a span has
    /// exactly the beats that the whole file has there. <paramref name="progress"/> is told the share done, 0 to 1.
    /// </summary>
    public InputSummary Read(IBeatSink sink, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var span = new SpanFilter(Options.From.ToMicroseconds(), Options.To?.ToMicroseconds() ?? long.MaxValue, sink);
        BeatPass pass;
        string? editNote = null;
        if (_edits is null && !HasSavedEdits)
        {
            pass = Find(new BeatPass(span, progress, null, cancellation), Options.To);
        }
        else
        {
            BeatTrack found = FindAll(progress, null, cancellation);
            BeatEdits? edits = _edits ?? EditFile!.Load(found);
            BeatEditor.Apply(found, edits ?? BeatEdits.None).Replay(span);
            (pass, editNote) = (_all!.Value.Pass, NoteOn(edits, found));
        }

        (long first, long end) = Waveform?.Indices(Options.From, Options.To) ?? default;
        long count =
            Waveform is null ? span.Intervals : StoredBeats?.CountSamples(first, end) ?? pass.CountSamples(first, end);
        List<string> notes = [.. File.Notes.Append(editNote).OfType<string>()];
        if (span.Beats == 0)
        {
            notes.Add($"No beats were found: {WhyNoBeats(span)}.");
        }
        else if (pass.IsInverted)
        {
            notes.Add("The beats point down, so the signal may be upside down; they are found all the same.");
        }

        ChannelInfo? channel = Waveform?.Info;
        return new InputSummary(
            File.Bytes.Name, File.Format, Signal, channel?.Name, channel?.Hertz, count,
            Options.From, Durations.FromMicroseconds(span.SettledUs), span.Beats, span.UsualState, notes);
    }

    /// <summary>
    /// The beats of the whole recording before any edit. They are found once, and only then is
    /// <paramref name="onBlock"/> shown the samples.
    /// </summary>
    public BeatTrack FindAll(Action<double>? progress, Action<SampleBlock>? onBlock, CancellationToken cancellation)
    {
        if (_all is null)
        {
            var log = new SpanAnalyzer();
            var whole = new SpanFilter(0, long.MaxValue, log);
            BeatPass pass = Find(new BeatPass(whole, progress, onBlock, cancellation), null);
            _all = (new BeatTrack([.. log.Beats], [.. log.States], whole.SettledUs), pass);
        }

        return _all.Value.Track;
    }

    /// <summary>The same file and found beats, with these edits in place of the saved ones, and another span.</summary>
    public BeatInput With(BeatEdits edits, TimeSpan from, TimeSpan? to)
    {
        var other = (BeatInput)MemberwiseClone();
        (other._edits, other.Options) = (edits, Options with { From = from, To = to });
        return other;
    }

    public void Dispose() => File.Dispose();

    private BeatPass Find(BeatPass pass, TimeSpan? to)
    {
        if (Waveform is null)
        {
            pass.Label(((BeatFile)File).Beats);
        }
        else if (StoredBeats is { } stored)
        {
            pass.ReadStored(stored, Waveform);
        }
        else
        {
            pass.Detect(Waveform, Options.Detector, to);
        }

        return pass;
    }

    private string? NoteOn(BeatEdits? edits, BeatTrack found)
    {
        if (edits is not { Count: > 0 })
        {
            return edits is null ? UnfitEdits : null;
        }

        int idle = BeatEditor.CountIdle(found, edits);
        string what = edits.Describe() + (idle == 0 ? "" : $" ({idle} of them without effect)");
        return _edits is null
            ? $"The edits in '{EditFile!.Name}' are applied: {what}; --ignore-edits leaves them out."
            : $"{Edited}: {what}.";
    }

    private string WhyNoBeats(SpanFilter span) => span.UsualState switch
    {
        _ when Waveform is null => "the span holds none",
        SignalState.Flat => "the signal is flat",
        SignalState.Clipped => "the signal rests against a limit of the converter",
        SignalState.Gap or SignalState.LeadOff => "most samples are missing",
        _ when span.SettledUs - Options.From.ToMicroseconds() < 3_000_000 => "there is too little signal",
        _ => $"nothing in the signal looks like {Waveform.Info.Kind.Name().ToUpperInvariant()}; check --channel, "
            + "--signal and --rate",
    };
}
