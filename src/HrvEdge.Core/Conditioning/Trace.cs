using HrvEdge.Core.Filters;

namespace HrvEdge.Core.Conditioning;

/// <summary>
/// The last few seconds of a stretch of signal at a fixed working rate, filtered for finding and comparing beats. All
/// histories share one index, and hold values within ±2^28. A position is an index in 256ths.
/// </summary>
internal abstract class Trace
{
    public const int PositionBits = 8;

    // Fraction bits, so that a signal of only a few counts survives the filters.
    private const int GuardBits = 3;

    private readonly Resampler _resampler;
    private readonly int[] _resampled;
    private readonly int _delayUs;
    private int _newest;

    protected Trace(SampleRate input, int longestBlock, int hertz, double cornerHertz, int delaySamples)
    {
        Hertz = hertz;
        _resampler = new Resampler(input, SampleRate.FromHertz(hertz), cornerHertz);
        _resampled = new int[_resampler.MostOutputs(longestBlock)];
        _delayUs = _resampler.DelayUs + (delaySamples * 1_000_000 / hertz);
        Shape = new SampleHistory(5 * hertz);
        Envelope = new SampleHistory(5 * hertz);
    }

    public int Hertz { get; }

    /// <summary>The waveform that beats are compared by.</summary>
    public SampleHistory Shape { get; }

    /// <summary>Peaks once in each beat.</summary>
    public SampleHistory Envelope { get; }

    /// <summary>The first index that some history does not hold yet.</summary>
    public long Count => Envelope.Count;

    public void Push(int[] samples, int count)
    {
        int resampled = _resampler.Convert(samples, count, GuardBits, _resampled);
        if (resampled > 0)
        {
            _newest = _resampled[resampled - 1];
            Filter(_resampled, resampled);
        }
    }

    /// <summary>Holds the last value for a while, to bring the end of a stretch through the filters.</summary>
    public void Pad(int count)
    {
        _resampled[0] = _newest;
        for (int i = 0; i < count; i++)
        {
            Filter(_resampled, 1);
        }
    }

    public virtual void Reset()
    {
        _resampler.Reset();
        _newest = 0;
        Shape.Reset();
        Envelope.Reset();
    }

    /// <summary>The time in the stretch that a position shows.</summary>
    public long TimeUs(long position) => (position * (1_000_000 >> 6) / (Hertz << (PositionBits - 6))) - _delayUs;

    public long IndexAt(long timeUs) => (((timeUs + _delayUs) * Hertz) + 500_000) / 1_000_000;

    /// <summary>The background around an index, on the envelope's scale.</summary>
    public abstract int Background(long index);

    /// <summary>Where to time a beat whose shape is centred at a position.</summary>
    public abstract long Fiducial(long position);

    /// <summary>The index of the main deflection of a beat near an index: the centre of a new template.</summary>
    public abstract long MainDeflection(long index);

    protected abstract void Filter(int[] samples, int count);
}
