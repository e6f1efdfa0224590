using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats;

/// <summary>The beats of any file: found in one of its channels, or taken from its intervals.</summary>
internal sealed class BeatInput : IDisposable
{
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
            Duration = TimeSpan.FromSeconds(Waveform.Data.Length / Waveform.Info.Rate.Hertz);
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

    public InputOptions Options { get; }

    /// <summary>The chosen channel, or null for a file of intervals.</summary>
    public Waveform? Waveform { get; }

    /// <summary>Of the whole recording.</summary>
    public TimeSpan Duration { get; }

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
        bool isInverted = false;
        if (Waveform is null)
        {
            Label(((BeatFile)File).Beats, span);
        }

        long count = Waveform is null ? span.Intervals : Detect(Waveform, span, progress, cancellation, out isInverted);
        List<string> notes = [.. File.Notes];
        if (span.Beats == 0)
        {
            notes.Add($"No beats were found: {WhyNoBeats(span)}.");
        }
        else if (isInverted)
        {
            notes.Add("The signal is upside down; beats are found all the same.");
        }

        ChannelInfo? channel = Waveform?.Info;
        return new InputSummary(
            File.Bytes.Name, File.Format, channel?.Kind.Name() ?? "rr", channel?.Name, channel?.Rate.Hertz, count,
            Options.From, Durations.FromMicroseconds(span.SettledUs), span.Beats, span.UsualState, notes);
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

    private long Detect(
        Waveform waveform,
        SpanFilter span,
        Action<double>? progress,
        CancellationToken cancellation,
        out bool isInverted)
    {
        var pipeline = new ChannelPipeline(waveform.Info, span, Options.Detector);
        (long first, long end) = waveform.Indices(Options.From, Options.To);
        long index = 0;
        long count = 0;
        foreach (SampleBlock block in waveform.Data.Blocks.TakeWhile(_ => !span.IsPast))
        {
            cancellation.ThrowIfCancellationRequested();
            if (block.Missing > 0)
            {
                pipeline.Skip(block.Missing, GapCause.Missing);
            }
            else
            {
                pipeline.Push(block.Samples.Span);
                count += Math.Max(0, Math.Min(end, index + block.Length) - Math.Max(first, index));
            }

            index += block.Length;
            progress?.Invoke(Math.Min(1, (double)index / end));
        }

        pipeline.Finish();
        isInverted = pipeline.IsInverted;
        return count;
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
