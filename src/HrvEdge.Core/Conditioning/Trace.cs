using HrvEdge.Core.Filters;

namespace HrvEdge.Core.Conditioning;

/// <summary>
/// The last five seconds of a stretch of signal at a fixed working rate, filtered for finding and comparing beats.
/// Everything after it is therefore the same at every sample rate. The histories share one index and hold values
/// within ±2^28. A position is an index in 256ths.
/// </summary>
internal abstract class Trace
{
    public const int PositionBits = 8;

    // Fraction bits, so that a signal of only a few counts survives the filters.
    private const int GuardBits = 2;

    private readonly Resampler _resampler;
    private readonly int[] _resampled;
    private readonly int _delayUs;
    private int _newest;

    protected Trace(SampleRate input, int longestBlock, Traits traits, double cornerHertz, int delaySamples)
    {
        Traits = traits;
        _resampler = new Resampler(input, SampleRate.FromHertz(traits.Hertz), cornerHertz, longestBlock);
        _resampled = new int[_resampler.MostOutputs(longestBlock)];
        _delayUs = _resampler.DelayUs + (delaySamples * 1_000_000 / traits.Hertz);
        Shape = new SampleHistory(5 * traits.Hertz);
        Envelope = new SampleHistory(5 * traits.Hertz);
    }

    public Traits Traits { get; }

    /// <summary>The waveform that beats are compared by.</summary>
    public SampleHistory Shape { get; }

    /// <summary>Peaks once in each beat.</summary>
    public SampleHistory Envelope { get; }

    /// <summary>Whether the trace turns the signal over. A change makes what was learnt from it void.</summary>
    public bool IsTurned { get; protected set; }

    public static long Nearest(long position) => (position + (1 << (PositionBits - 1))) >> PositionBits;

    public void Push(int[] samples, int count)
    {
        int resampled = _resampler.Convert(samples, count, GuardBits, _resampled);
        if (resampled > 0)
        {
            _newest = _resampled[resampled - 1];
            Filter(_resampled, resampled);
        }
    }

    /// <summary>Holds the last value for a second, to bring the end of a stretch through the filters.</summary>
    public virtual void Drain()
    {
        _resampled[0] = _newest;
        for (int i = 0; i < Traits.Hertz; i++)
        {
            Filter(_resampled, 1);
        }
    }

    /// <summary>Empties the trace for a new stretch.</summary>
    public virtual void Restart()
    {
        _resampler.Reset();
        _newest = 0;
        Shape.Reset();
        Envelope.Reset();
    }

    /// <summary>The time in the stretch that a position shows.</summary>
    public long TimeUs(long position) => (position * 15_625 / (4 * Traits.Hertz)) - _delayUs;

    public long IndexAt(long timeUs) => (((timeUs + _delayUs) * Traits.Hertz) + 500_000) / 1_000_000;

    /// <summary>The noise around an index, on the envelope's scale.</summary>
    public abstract int Background(long index);

    /// <summary>The index of the main deflection of the beat whose envelope peaks at an index.</summary>
    public abstract long MainDeflection(long index);

    /// <summary>The position that times a beat, given that of its main deflection.</summary>
    public abstract long Fiducial(long position);

    protected abstract void Filter(int[] samples, int count);
}
