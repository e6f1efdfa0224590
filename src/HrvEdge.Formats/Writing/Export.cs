using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Writing;

/// <summary>The span of an input that is to be written, with its beats.</summary>
internal sealed class Export
{
    private readonly BeatInput _input;
    private readonly BeatList _beats = [];

    public Export(BeatInput input)
    {
        _input = input;
        Summary = input.Read(_beats);
        (long first, long end) = input.Waveform?.Indices(input.Options.From, input.Options.To) ?? default;
        (FirstSample, Length) = (first, end - first);
        StartSeconds = input.Waveform?.Times.SecondsAt(first) ?? input.Options.From.TotalSeconds;
        Hertz = input.Waveform?.HertzOver(input.Options.From, input.Options.To);
    }

    public InputSummary Summary { get; }

    /// <summary>What the format could not keep, a sentence each.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Timed from the start of the recording.</summary>
    public IReadOnlyList<Beat> Beats => _beats;

    public long FirstSample { get; }

    /// <summary>Samples and gaps together.</summary>
    public long Length { get; }

    /// <summary>Where the span starts in the recording.</summary>
    public double StartSeconds { get; }

    /// <summary>The waveform's rate. If its clock was corrected, the mean over the span.</summary>
    public double? Hertz { get; }

    public DateTime? StartTime => _input.File.StartTime?.AddSeconds(StartSeconds);

    public bool HasWaveform => _input.Waveform is { Data.HasSamples: true };

    public ChannelInfo Channel => Waveform.Info with { Hertz = Hertz ?? 0 };

    public double? MillivoltsPerCount => Waveform.Data.VoltsPerCount * 1000;

    /// <summary>The channel's name in plain ASCII, such that any reader can tell its kind.</summary>
    public string Label
    {
        get
        {
            string kind = Channel.Kind.Name().ToUpperInvariant();
            string own = ChannelNames.WithoutUnit(Channel.Name);
            own = string.Concat(own.Where(c => char.IsAsciiLetterOrDigit(c) || c is ' ' or '_')).Trim();
            return ChannelNames.ContentOf(own) != ChannelNames.ContentOf(kind) ? kind
                : own.StartsWith(kind, StringComparison.OrdinalIgnoreCase) ? own
                : $"{kind} {own}";
        }
    }

    private Waveform Waveform =>
        (HasWaveform ? _input.Waveform : null)
        ?? throw _input.File.Bytes.Question(
            "It holds beats and no waveform; export it with --format rr, beats or wfdb.");

    public IEnumerable<SampleBlock> Blocks() => Waveform.Blocks(_input.Options.From, _input.Options.To);

    /// <summary>Seconds from the start of the span, such that at <see cref="Hertz"/> a beat keeps its sample.</summary>
    public double SecondsOf(Beat beat) => Math.Max(0, _input.Waveform is { Times: { IsCorrected: true } times }
        ? (times.PositionAt(beat.TimeUs / 1e6) - FirstSample) / Hertz!.Value
        : (beat.TimeUs / 1e6) - StartSeconds);

    /// <summary>For a format that can state only one rate: says if that moves intervals by over 1 %.</summary>
    public void NoteIfRateVaries()
    {
        if (HasWaveform && Waveform.Data.Rates.Any(rate => Math.Abs((rate.Microhertz / 1e6 / Hertz!.Value) - 1) > 0.01))
        {
            Notes.Add("Its rate varies, but this format has only one, which distorts the intervals; "
                + "--format waveform keeps each sample's time.");
        }
    }

    /// <summary>Seconds from the start of the recording.</summary>
    public double SecondsAt(long index) => Waveform.Times.SecondsAt(index);

    /// <summary>The lowest and highest sample, which takes a pass over them.</summary>
    public (int Least, int Most) Range()
    {
        (int least, int most) = (int.MaxValue, int.MinValue);
        foreach (SampleBlock block in Blocks())
        {
            foreach (int sample in block.Samples.Span)
            {
                (least, most) = (Math.Min(least, sample), Math.Max(most, sample));
            }
        }

        return least <= most ? (least, most) : (0, 0);
    }

    /// <summary>Each sample in turn, with <see cref="SampleBlock.NoValue"/> in gaps.</summary>
    public IEnumerable<int> Samples()
    {
        foreach (SampleBlock block in Blocks())
        {
            for (long i = 0; i < block.Length; i++)
            {
                yield return block.Missing > 0 ? SampleBlock.NoValue : block.Samples.Span[(int)i];
            }
        }
    }
}
