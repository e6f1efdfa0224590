using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Formats.Waveforms;

/// <summary>
/// A channel in memory for drawing: two bytes a sample, with the extremes of every short run, so that any stretch is
/// outlined at once. Values are millivolts where the resolution is known, else counts; NaN where there is none. Fill it
/// and finish it, and then any thread may read it.
/// </summary>
internal sealed class HeldSamples(Waveform waveform, long mostSamples = HeldSamples.MostSamples)
{
    /// <summary>Of any more than these, only the extremes are kept.</summary>
    public const long MostSamples = 500_000_000;

    private const int PageLength = 1 << 16;
    private const int RunLength = 256;
    private const ushort Missing = ushort.MaxValue;

    private readonly List<Page?> _pages = [];
    private readonly int[] _pending = new int[PageLength];
    private readonly double _scale = waveform.Data.VoltsPerCount * 1000 ?? 1;
    private readonly SampleTimes _times = waveform.Times;
    private int _count;
    private long _held;

    public double Hertz { get; } = waveform.Info.Hertz;

    public SignalKind Kind => waveform.Info.Kind;

    public string Unit => waveform.Data.VoltsPerCount is null ? "counts" : "mV";

    public bool IsWhole => _held <= mostSamples;

    public double SecondsAt(long index) => _times.SecondsAt(index);

    /// <summary>Where a time falls among the samples.</summary>
    public double PositionAt(double seconds) => _times.PositionAt(seconds);

    public long IndexAt(double seconds) => (long)PositionAt(seconds);

    public void Add(SampleBlock block)
    {
        for (long done = 0; done < block.Length;)
        {
            int length = (int)Math.Min(block.Length - done, PageLength - _count);
            if (block.Missing > 0)
            {
                _pending.AsSpan(_count, length).Fill(SampleBlock.NoValue);
            }
            else
            {
                block.Samples.Span.Slice((int)done, length).CopyTo(_pending.AsSpan(_count));
            }

            (done, _count) = (done + length, _count + length);
            if (_count == PageLength)
            {
                _pages.Add(_pending.AsSpan().ContainsAnyExcept(SampleBlock.NoValue) ? Pack() : null);
                _count = 0;
            }
        }
    }

    public void Finish() => Add(SampleBlock.Gap(PageLength - _count));

    public double[] Read(long first, int count)
    {
        double[] values = new double[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = PageOf(first + i) is { Levels: { } levels } page
                && levels[(first + i) % PageLength] is not Missing and ushort level
                ? ValueOf(page, level)
                : double.NaN;
        }

        return values;
    }

    /// <summary>The lowest and the highest value from one sample up to another.</summary>
    public (double Low, double High) Extremes(long first, long end)
    {
        (double low, double high) = (double.NaN, double.NaN);
        for (long index = Math.Max(0, first); index < end; index += PageLength - (index % PageLength))
        {
            if (PageOf(index) is { } page
                && page.Extremes((int)(index % PageLength), (int)Math.Min(end - index, PageLength)) is var (least, most)
                && least <= most)
            {
                (double one, double other) = (ValueOf(page, least), ValueOf(page, most));
                (low, high) =
                    (double.MinNumber(low, Math.Min(one, other)), double.MaxNumber(high, Math.Max(one, other)));
            }
        }

        return (low, high);
    }

    private Page? PageOf(long index) =>
        index >= 0 && index / PageLength < _pages.Count ? _pages[(int)(index / PageLength)] : null;

    private double ValueOf(Page page, int level) =>
        (page.Floor + ((long)level << page.Shift) - waveform.Data.Baseline) * _scale;

    // Exact unless the page's samples span more than 16 bits.
    private Page Pack()
    {
        (int floor, int ceiling, int shift) = (int.MaxValue, int.MinValue, 0);
        foreach (int sample in _pending)
        {
            floor = sample < floor && sample != SampleBlock.NoValue ? sample : floor;
            ceiling = Math.Max(ceiling, sample);
        }

        while (((long)ceiling - floor) >> shift >= Missing)
        {
            shift++;
        }

        ushort[] levels = new ushort[PageLength];
        var runs = new (int Low, int High)[PageLength / RunLength];
        for (int run = 0; run < runs.Length; run++)
        {
            (int low, int high) = (Missing, -1);
            for (int i = run * RunLength; i < (run + 1) * RunLength; i++)
            {
                int level = _pending[i] == SampleBlock.NoValue ? Missing : (int)(((long)_pending[i] - floor) >> shift);
                levels[i] = (ushort)level;
                (low, high) = (Math.Min(low, level), level > high && level != Missing ? level : high);
            }

            runs[run] = (low, high);
        }

        _held += PageLength;
        return new Page(floor, shift, IsWhole ? levels : null, runs);
    }

    private sealed record Page(int Floor, int Shift, ushort[]? Levels, (int Low, int High)[] Runs)
    {
        public (int Low, int High) Extremes(int first, int count)
        {
            (int low, int high, int end) = (Missing, -1, Math.Min(first + count, PageLength));
            for (int i = first; i < end;)
            {
                bool takesRun = Levels is null || (i % RunLength == 0 && i + RunLength <= end);
                (int least, int most) = takesRun ? Runs[i / RunLength] : (Levels![i], Levels[i]);
                (low, high) = (Math.Min(low, least), most == Missing ? high : Math.Max(high, most));
                i += takesRun ? RunLength - (i % RunLength) : 1;
            }

            return (low, high);
        }
    }
}
