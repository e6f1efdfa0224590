using HrvEdge.Core;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Wfdb;

/// <summary>
/// The signals of a WFDB record, whose segments may differ in which signals they have and at what gain.
/// </summary>
internal sealed class WfdbRecord : WaveformFile
{
    private readonly (WfdbHeader? Header, long Frames)[] _segments;
    private readonly WfdbSignal[] _layout;
    private readonly bool _layoutVaries;

    public WfdbRecord(FileBytes bytes, WfdbHeader header, InputOptions options)
        : base(bytes, "WFDB", options)
    {
        StartTime = header.StartTime;
        _layoutVaries = header.Segments is [{ Frames: 0 }, ..];
        _segments =
            header.Segments.Length == 0
                ? [(header, 0)]
                : Array.ConvertAll(header.Segments, segment =>
                    (
                        segment.Record == WfdbHeader.Absent
                            ? null
                            : WfdbHeader.Read(Path.Combine(header.Folder, segment.Record + ".hea")),
                        segment.Frames));
        _layout = _segments.Select(segment => segment.Header?.Signals).FirstOrDefault(signals => signals is [_, ..])
            ?? throw bytes.Fault("None of its segments has a signal.");
        Channels =
        [
            .. _layout.Select(
                (signal, i) =>
                    new FileChannel(
                        i + 1,
                        signal.Description,
                        header.FrameHz * signal.SamplesPerFrame)),
        ];
    }

    public override IReadOnlyList<FileChannel> Channels { get; }

    protected override IEnumerable<string> Paths =>
        _segments
            .SelectMany(segment =>
                segment.Header?.Signals.Select(signal => Path.Combine(segment.Header.Folder, signal.File)) ?? [])
            .Append(Path.ChangeExtension(Bytes.Path, ".hea"));

    protected override ChannelData Read(int channel, SignalKind? kind)
    {
        Piece[] pieces = Array.ConvertAll(_segments[(_layoutVaries ? 1 : 0)..], s => PieceOf(channel, s.Header, s.Frames));
        StoredSignal[] stored = [.. pieces.Select(piece => piece.Stored).OfType<StoredSignal>()];
        WfdbSignal first = stored.FirstOrDefault()?.Signal ?? _layout[channel];
        long length = (long)Math.Min(pieces.Sum(piece => (double)piece.Length), long.MaxValue / 2);
        double? volts = first.Gain == 0 ? null : ChannelNames.VoltsIn(first.Unit) / first.Gain;
        if (stored.All(s => s.FitsThePipeline && s.Signal.Gain == first.Gain && s.Signal.Baseline == first.Baseline))
        {
            return new ChannelData(pieces.SelectMany(piece => piece.Blocks(null)), length)
            {
                VoltsPerCount = volts,
                Baseline = first.Baseline,
            };
        }

        var survey = new ValueSurvey();
        foreach (StoredSignal signal in stored)
        {
            foreach (SampleBlock block in signal.Blocks())
            {
                foreach (int sample in block.Samples.Span)
                {
                    survey.Add(Physical(signal.Signal, sample));
                }
            }
        }

        Quantiser quantiser = survey.Fit(stored.Min(s => 1 / Math.Abs(GainOf(s.Signal))), Note);
        return new ChannelData(pieces.SelectMany(piece => piece.Blocks(quantiser)), length)
        {
            VoltsPerCount = volts * first.Gain * quantiser.Step,
            Baseline = quantiser.CountOfZero(0),
        };
    }

    // WFDB takes 200 for a signal that is not calibrated.
    private static double GainOf(WfdbSignal signal) => double.IsNormal(signal.Gain) ? signal.Gain : 200;

    private static double Physical(WfdbSignal signal, int sample) =>
        ((double)sample - signal.Baseline) / GainOf(signal);

    private Piece PieceOf(int channel, WfdbHeader? header, long frames)
    {
        WfdbSignal wanted = _layout[channel];
        int index = _layoutVaries && header is not null
            ? Array.FindIndex(header.Signals, signal => signal.Description == wanted.Description)
            : channel;
        if (header?.Signals.ElementAtOrDefault(index) is not { Format: not 0, File: not WfdbHeader.Absent } found)
        {
            return new Piece(null, frames * Math.Min(wanted.SamplesPerFrame, Limits.FrameSamples));
        }

        if (found.SamplesPerFrame != wanted.SamplesPerFrame)
        {
            throw Bytes.Fault($"The rate of '{wanted.Description}' changes between segments; open each by itself.");
        }

        var stored = new StoredSignal(this, frames == 0 ? header : header with { Frames = frames }, index);
        return new Piece(stored, Math.Max(frames, stored.Frames) * wanted.SamplesPerFrame);
    }

    /// <summary>
    /// A channel's share of one segment. What is not stored is a gap, so later segments keep their times.
    /// </summary>
    private sealed record Piece(StoredSignal? Stored, long Length)
    {
        public IEnumerable<SampleBlock> Blocks(Quantiser? quantiser)
        {
            IEnumerable<SampleBlock> blocks = Stored?.Blocks() ?? [];
            if (quantiser is { } common)
            {
                blocks = blocks.SelectMany(block =>
                    block.Missing > 0
                        ? [block]
                        : SampleBlock.Split(
                            Array.ConvertAll(block.Samples.ToArray(), sample =>
                                common.CountOf(Physical(Stored!.Signal, sample)))));
            }

            long missing = Length - (Stored?.Frames * Stored?.Signal.SamplesPerFrame ?? 0);
            return missing > 0 ? blocks.Append(SampleBlock.Gap(missing)) : blocks;
        }
    }
}
