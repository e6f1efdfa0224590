using HrvEdge.Analysis.Signals;
using HrvEdge.Formats.Beats;

namespace HrvEdge.Formats.Waveforms;

/// <summary>One channel's samples as integers, and what a count means.</summary>
/// <param name="Blocks">Reads the file afresh each time it is enumerated.</param>
/// <param name="Length">Samples and gaps together.</param>
internal sealed record ChannelData(IEnumerable<SampleBlock> Blocks, long Length)
{
    public double? VoltsPerCount { get; init; }

    public int Baseline { get; init; }

    /// <summary>The rate that time stamps give, for a channel whose file states none.</summary>
    public double? MeasuredHz { get; init; }

    /// <summary>The true rates, in order, where the file's clock was measured.</summary>
    public IReadOnlyList<RateChange> Rates { get; init; } = [];

    /// <summary>Where the file can seek: like the blocks, but those before a sample may come as one gap.</summary>
    public Func<long, IEnumerable<SampleBlock>>? BlocksFrom { get; init; }

    /// <summary>Where the file holds them. They serve unless a detector is named.</summary>
    public IStoredBeats? Beats { get; init; }

    /// <summary>The one that the channel was recorded with.</summary>
    public string? Detector { get; init; }

    /// <summary>False for a sensor that sent only beats.</summary>
    public bool HasSamples { get; init; } = true;

    /// <summary>Keeps the samples whose index is a multiple of <paramref name="step"/>.</summary>
    public ChannelData Subsampled(int step) => step == 1 ? this : this with
    {
        Blocks = EveryNth(Blocks, step),
        BlocksFrom = null,
        Length = (Length + step - 1) / step,
        Rates = [.. Rates.Select(rate => new RateChange((rate.Index + step - 1) / step, rate.Microhertz / step))],
    };

    private static IEnumerable<SampleBlock> EveryNth(IEnumerable<SampleBlock> blocks, int step)
    {
        int[] kept = [];
        long index = 0;
        foreach (SampleBlock block in blocks)
        {
            long first = (step - (index % step)) % step;
            long count = (block.Length - first + step - 1) / step;
            index += block.Length;
            if (count > 0 && block.Missing > 0)
            {
                yield return SampleBlock.Gap(count);
            }
            else if (count > 0)
            {
                kept = kept.Length < count ? new int[count] : kept;
                for (int i = 0; i < count; i++)
                {
                    kept[i] = block.Samples.Span[(int)first + (i * step)];
                }

                yield return new SampleBlock(kept.AsMemory(0, (int)count));
            }
        }
    }
}
