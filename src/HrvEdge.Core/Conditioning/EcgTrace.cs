using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Conditioning;

/// <summary>
/// Nulls both mains frequencies, then subtracts short moving averages, which leaves the 10 to 30 Hz in which a QRS
/// complex stands out best from T waves and electrode motion. These filters are symmetric, so they keep its shape.
/// </summary>
internal sealed class EcgTrace : Trace
{
    private const int ShapeHalf = 4;
    private const int BandHalf = 2;
    private const int EnvelopeHalf = 5;

    // The envelope takes the longest, and the shape is delayed to match.
    private const int Delay = BandHalf + EnvelopeHalf;

    private const int BackgroundBefore = 140;
    private const int BackgroundStride = 6;

    private readonly SampleHistory _smooth = new(5 * Traits.Ecg.Hertz);
    private readonly SampleHistory _band = new(16);
    private readonly int[] _around = new int[32];
    private MainsNull _fifty;
    private MainsNull _sixty;
    private long _shapeSum, _bandSum, _envelopeSum;

    public EcgTrace(SampleRate input, int longestBlock)
        : base(input, longestBlock, Traits.Ecg, cornerHertz: 40, delaySamples: 2 + Delay)
    {
        _fifty = new MainsNull(50, input, Traits.Hertz);
        _sixty = new MainsNull(60, input, Traits.Hertz);
    }

    /// <summary>The signal with its slow waves still in it.</summary>
    public int Smooth(long index) => _smooth[index - Delay];

    public override void Restart()
    {
        base.Restart();
        _fifty.Reset();
        _sixty.Reset();
        _smooth.Reset();
        _band.Reset();
        _shapeSum = _bandSum = _envelopeSum = 0;
    }

    /// <summary>The envelope's mean over about a second, with the beats cut down by clipping near that mean.</summary>
    public override int Background(long index)
    {
        SampleHistory envelope = Envelope;
        int[] around = _around;
        long first = Max(Delay, index - BackgroundBefore);
        int count = 0;
        long sum = 0;
        for (long i = index + Traits.BeatReach; i >= first; i -= BackgroundStride)
        {
            sum += around[count++] = envelope[i];
        }

        for (int pass = 0; pass < 3; pass++)
        {
            int limit = (int)(sum * 5 / (4 * count));
            sum = 0;
            for (int i = 0; i < count; i++)
            {
                int over = around[i] - limit;
                sum += limit + (over & (over >> 31));
            }
        }

        return (int)(sum / count);
    }

    public override long MainDeflection(long index)
    {
        long best = index;
        for (long i = index - Traits.Lags; i <= index + Traits.Lags; i++)
        {
            best = Abs(Shape[i]) > Abs(Shape[best]) ? i : best;
        }

        return best;
    }

    public override long Fiducial(long position) => position;

    protected override void Filter(int[] samples, int count)
    {
        SampleHistory smooth = _smooth, band = _band, shape = Shape, envelope = Envelope;
        for (int i = 0; i < count; i++)
        {
            long now = smooth.Count;
            int value = _sixty.Push(_fifty.Push(samples[i]));
            smooth.Push(value);

            _shapeSum += smooth[now - Delay + ShapeHalf] - smooth[now - Delay - ShapeHalf - 1];
            shape.Push((int)(((smooth[now - Delay] * ((2L * ShapeHalf) + 1)) - _shapeSum) >> 3));

            _bandSum += value - smooth[now - (2 * BandHalf) - 1];
            int size = Abs((int)(((smooth[now - BandHalf] * ((2L * BandHalf) + 1)) - _bandSum) >> 2));
            _envelopeSum += size - band[now - (2 * EnvelopeHalf) - 1];
            band.Push(size);
            envelope.Push((int)(_envelopeSum >> 3));
        }
    }
}
