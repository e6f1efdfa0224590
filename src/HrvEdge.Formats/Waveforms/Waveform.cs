using HrvEdge.Analysis.Signals;

namespace HrvEdge.Formats.Waveforms;

/// <summary>A chosen channel, ready to be read as often as needed while its file is open.</summary>
internal sealed record Waveform(ChannelInfo Info, ChannelData Data)
{
    private SampleTimes? _times;

    public SampleTimes Times => _times ??= new SampleTimes(Info.Hertz, Data.Rates);

    /// <summary>The channel's number in its file.</summary>
    public int Number { get; init; }

    /// <summary>The first sample of a span, and the one after its last.</summary>
    public (long First, long End) Indices(TimeSpan from, TimeSpan? to) =>
        (IndexAt(from), to is { } end ? IndexAt(end) : Data.Length);

    /// <summary>The mean true rate over a span, for whatever can state only one rate.</summary>
    public double HertzOver(TimeSpan from, TimeSpan? to)
    {
        (long first, long end) = Indices(from, to);
        double seconds = Times.SecondsAt(end) - Times.SecondsAt(first);
        return Times.IsCorrected && seconds > 0 ? (end - first) / seconds : Info.Hertz;
    }

    /// <summary>The samples and gaps of a span.</summary>
    public IEnumerable<SampleBlock> Blocks(TimeSpan from, TimeSpan? to)
    {
        (long first, long end) = Indices(from, to);
        long index = 0;
        foreach (SampleBlock block in (Data.BlocksFrom?.Invoke(first) ?? Data.Blocks).TakeWhile(_ => index < end))
        {
            long start = Math.Max(first - index, 0);
            long length = Math.Min(end - index, block.Length) - start;
            index += block.Length;
            if (length > 0)
            {
                yield return block.Slice(start, length);
            }
        }
    }

    /// <summary>A short span for drawing: millivolts where the resolution is known, else counts; NaN in gaps.</summary>
    public double[] Excerpt(TimeSpan from, TimeSpan to)
    {
        double scale = Data.VoltsPerCount * 1000 ?? 1;
        return [.. Blocks(from, to).SelectMany(block => block.Missing > 0
            ? Enumerable.Repeat(double.NaN, (int)block.Missing)
            : block.Samples.ToArray().Select(sample => ((double)sample - Data.Baseline) * scale))];
    }

    // The allowance keeps a time that falls on a sample from being rounded past it.
    private long IndexAt(TimeSpan time) =>
        Math.Min(Data.Length, (long)Math.Ceiling(Times.PositionAt(time.TotalSeconds) - 1e-6));
}
