using HrvEdge.Analysis.Signals;

namespace HrvEdge.Formats.Waveforms;

/// <summary>The next stretch of a channel: samples, valid until the next block is asked for, or else a gap.</summary>
internal readonly record struct SampleBlock(ReadOnlyMemory<int> Samples, long Missing = 0)
{
    /// <summary>Stands in a buffer for a sample that is missing, until <see cref="Split"/> makes it a gap.</summary>
    public const int NoValue = int.MinValue;

    public GapCause Cause { get; init; }

    public long Length => Samples.Length + Missing;

    public static SampleBlock Gap(long count) => new(default, count);

    /// <summary>Turns each run of a format's marker for missing samples into a gap.</summary>
    public static IEnumerable<SampleBlock> Split(ReadOnlyMemory<int> samples, int marker = NoValue)
    {
        while (!samples.IsEmpty)
        {
            bool isGap = samples.Span[0] == marker;
            int run = isGap ? samples.Span.IndexOfAnyExcept(marker) : samples.Span.IndexOf(marker);
            run = run < 0 ? samples.Length : run;
            yield return isGap ? Gap(run) : new SampleBlock(samples[..run]);
            samples = samples[run..];
        }
    }

    /// <summary>
    /// Takes so many rows' samples one by one, and puts gaps, given in order, before some of the rows.
    /// </summary>
    public static IEnumerable<SampleBlock> Of(Func<int> next, long rows, (long Row, long Missing)[] gaps)
    {
        int[] samples = new int[4096];
        long row = 0;
        foreach ((long end, long missing) in gaps.Append((rows, 0)))
        {
            while (row < end)
            {
                int count = (int)Math.Min(samples.Length, end - row);
                for (int i = 0; i < count; i++)
                {
                    samples[i] = next();
                }

                row += count;
                foreach (SampleBlock block in Split(samples.AsMemory(0, count)))
                {
                    yield return block;
                }
            }

            if (missing > 0)
            {
                yield return Gap(missing);
            }
        }
    }

    public SampleBlock Slice(long start, long length) =>
        Missing > 0 ? this with { Missing = length } : new SampleBlock(Samples.Slice((int)start, (int)length));
}
