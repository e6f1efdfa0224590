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
        Ring envelope = Envelope.Ring;
        int[] around = _around;
        long first = Max(Delay, index - BackgroundBefore);
        int count = 0;
        long sum = 0;
        for (long i = index + Traits.BeatReach; i >= first; i -= BackgroundStride)
        {
            sum += around[count++] = envelope[(int)i];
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

    // A loop for each stage, so that each keeps its state in registers.
    protected override void Filter(int[] samples, int count)
    {
        int first = (int)_smooth.Count;
        NullMains(samples, first, count);
        AddShape(first, first + count);
        AddEnvelope(first, first + count);
        _smooth.Advance(count);
        Shape.Advance(count);
        Envelope.Advance(count);
    }

    private void NullMains(int[] samples, int first, int count)
    {
        Ring smooth = _smooth.Ring;
        MainsNull fifty = _fifty, sixty = _sixty;
        for (int i = 0; i < count; i++)
        {
            smooth[first + i] = sixty.Push(fifty.Push(samples[i]));
        }

        _fifty = fifty;
        _sixty = sixty;
    }

    private void AddShape(int first, int end)
    {
        Ring smooth = _smooth.Ring, shape = Shape.Ring;
        long sum = _shapeSum;
        for (int now = first; now != end; now++)
        {
            sum += smooth[now - Delay + ShapeHalf] - smooth[now - Delay - ShapeHalf - 1];
            shape[now] = (int)(((smooth[now - Delay] * ((2L * ShapeHalf) + 1)) - sum) >> 3);
        }

        _shapeSum = sum;
    }

    private void AddEnvelope(int first, int end)
    {
        Ring smooth = _smooth.Ring, band = _band.Ring, envelope = Envelope.Ring;
        long bandSum = _bandSum, envelopeSum = _envelopeSum;
        for (int now = first; now != end; now++)
        {
            bandSum += smooth[now] - smooth[now - (2 * BandHalf) - 1];
            int size = Abs((int)(((smooth[now - BandHalf] * ((2L * BandHalf) + 1)) - bandSum) >> 2));
            envelopeSum += size - band[now - (2 * EnvelopeHalf) - 1];
            band[now] = size;
            envelope[now] = (int)(envelopeSum >> 3);
        }

        _bandSum = bandSum;
        _envelopeSum = envelopeSum;
    }
}
