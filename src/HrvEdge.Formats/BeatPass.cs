using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats;

/// <summary>One pass over a file, which feeds a span its beats: labelled, detected, or as they were stored.</summary>
internal sealed class BeatPass(
    SpanFilter span, Action<double>? progress, Action<SampleBlock>? onBlock, CancellationToken cancellation)
{
    private readonly List<(long First, long End)> _gaps = [];
    private long _length;

    public bool IsInverted { get; private set; }

    /// <summary>How many samples <see cref="Detect"/> saw from one index up to another.</summary>
    public long CountSamples(long first, long end)
    {
        long Within(long from, long to) => Math.Max(0, Math.Min(to, end) - Math.Max(from, first));
        return Within(0, _length) - _gaps.Sum(gap => Within(gap.First, gap.End));
    }

    public void Label(IReadOnlyList<FileBeat> beats)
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

    public void Detect(Waveform waveform, string? detector, TimeSpan? to)
    {
        var pipeline = new ChannelPipeline(waveform.Info, span, detector ?? waveform.Data.Detector);
        foreach (RateChange change in waveform.Data.Rates)
        {
            pipeline.SetRate(change.Index, change.Microhertz);
        }

        long end = waveform.Indices(TimeSpan.Zero, to).End;
        foreach (SampleBlock block in waveform.Data.Blocks.TakeWhile(_ => !span.IsPast))
        {
            if (block.Missing > 0)
            {
                pipeline.Skip(block.Missing, block.Cause);
                _gaps.Add((_length, _length + block.Length));
            }
            else
            {
                pipeline.Push(block.Samples.Span);
            }

            _length += block.Length;
            onBlock?.Invoke(block);
            Advance(Math.Min(1, (double)_length / end));
        }

        pipeline.Finish();
        IsInverted = pipeline.IsInverted;
    }

    public void ReadStored(IStoredBeats stored, Waveform waveform)
    {
        stored.Read(span, span.FromUs, span.ToUs, share => Advance(onBlock is null ? share : 0));
        long index = 0;
        foreach (SampleBlock block in onBlock is null ? [] : waveform.Data.Blocks)
        {
            onBlock!(block);
            Advance((double)(index += block.Length) / waveform.Data.Length);
        }
    }

    private void Advance(double share)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Invoke(share);
    }
}
