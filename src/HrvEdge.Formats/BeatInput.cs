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

    private (BeatTrack Track, Scan Scan)? _all;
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
        Scan scan;
        string? editNote = null;
        if (_edits is null && !HasSavedEdits)
        {
            scan = Find(span, Options.To, progress, null, cancellation);
        }
        else
        {
            BeatTrack found = FindAll(progress, null, cancellation);
            BeatEdits? edits = _edits ?? EditFile!.Load(found);
            BeatEditor.Apply(found, edits ?? BeatEdits.None).Replay(span);
            (scan, editNote) = (_all!.Value.Scan, NoteOn(edits, found));
        }

        (long first, long end) = Waveform?.Indices(Options.From, Options.To) ?? default;
        long count =
            Waveform is null ? span.Intervals : StoredBeats?.CountSamples(first, end) ?? scan.Samples((first, end));
        List<string> notes = [.. File.Notes.Append(editNote).OfType<string>()];
        if (span.Beats == 0)
        {
            notes.Add($"No beats were found: {WhyNoBeats(span)}.");
        }
        else if (scan.IsInverted)
        {
            notes.Add("The signal is upside down; beats are found all the same.");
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
            Scan scan = Find(whole, null, progress, onBlock, cancellation);
            _all = (new BeatTrack([.. log.Beats], [.. log.States], whole.SettledUs), scan);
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

    private static void Label(IReadOnlyList<FileBeat> beats, SpanFilter span)
    {
        var labeller = new IntervalLabeller(new FileLabels(beats, span));
        for (int i = 0; i < beats.Count && !span.IsPast; i++)
        {
            if (beats[i].FollowsGap && i > 0)
            {
                labeller.Break();
            }

            labeller.Push(beats[i].TimeUs);
        }

        labeller.Finish();
    }

    private Scan Find(
        SpanFilter span,
        TimeSpan? to,
        Action<double>? progress,
        Action<SampleBlock>? onBlock,
        CancellationToken cancellation)
    {
        if (Waveform is null)
        {
            Label(((BeatFile)File).Beats, span);
            return new Scan(0, [], IsInverted: false);
        }

        if (StoredBeats is { } stored)
        {
            ReadStored(stored, span, progress, onBlock, cancellation);
            return new Scan(0, [], IsInverted: false);
        }

        var pipeline = new ChannelPipeline(Waveform.Info, span, Options.Detector ?? Waveform.Data.Detector);
        foreach (RateChange change in Waveform.Data.Rates)
        {
            pipeline.SetRate(change.Index, change.Microhertz);
        }

        long end = Waveform.Indices(TimeSpan.Zero, to).End;
        long index = 0;
        List<(long, long)> gaps = [];
        foreach (SampleBlock block in Waveform.Data.Blocks.TakeWhile(_ => !span.IsPast))
        {
            cancellation.ThrowIfCancellationRequested();
            if (block.Missing > 0)
            {
                pipeline.Skip(block.Missing, block.Cause);
                gaps.Add((index, index + block.Length));
            }
            else
            {
                pipeline.Push(block.Samples.Span);
            }

            index += block.Length;
            onBlock?.Invoke(block);
            progress?.Invoke(Math.Min(1, (double)index / end));
        }

        pipeline.Finish();
        return new Scan(index, gaps, pipeline.IsInverted);
    }

    private void ReadStored(
        IStoredBeats stored,
        SpanFilter span,
        Action<double>? progress,
        Action<SampleBlock>? onBlock,
        CancellationToken cancellation)
    {
        void Advance(double share)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke(share);
        }

        stored.Read(span, span.FromUs, span.ToUs, share => Advance(onBlock is null ? share : 0));
        long index = 0;
        foreach (SampleBlock block in onBlock is null ? [] : Waveform!.Data.Blocks)
        {
            onBlock!(block);
            Advance((double)(index += block.Length) / Waveform!.Data.Length);
        }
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

    /// <summary>What a pass over the samples saw.</summary>
    private sealed record Scan(long Length, List<(long First, long End)> Gaps, bool IsInverted)
    {
        public long Samples((long First, long End) span)
        {
            long Within(long first, long end) => Math.Max(0, Math.Min(end, span.End) - Math.Max(first, span.First));
            return Within(0, Length) - Gaps.Sum(gap => Within(gap.First, gap.End));
        }
    }
}
