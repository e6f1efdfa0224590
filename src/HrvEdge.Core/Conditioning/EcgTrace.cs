#if INTRINSICS
using System.Runtime.Intrinsics;
#endif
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
    private const int ShapeLength = (2 * ShapeHalf) + 1;
    private const int BandLength = (2 * BandHalf) + 1;
    private const int EnvelopeLength = (2 * EnvelopeHalf) + 1;

    // The envelope takes the longest, and the shape is delayed to match.
    private const int Delay = BandHalf + EnvelopeHalf;

    private const int BackgroundBefore = 140;
    private const int BackgroundStride = 6;

    private readonly SampleHistory _smooth = new(5 * Traits.Ecg.Hertz);
    private readonly SampleHistory _band = new(256);
    private readonly int[] _around = new int[32];
    private MainsNull _fifty;
    private MainsNull _sixty;

    // These may wrap around, since the differences that are taken from them fit again.
    private int _shapeSum, _bandSum, _envelopeSum;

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
            sum = Lanes.SumUpTo(around, count, limit: (int)(sum * 5 / (4 * count)));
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
        int now = (int)_smooth.Count, end = now + count;
        NullMains(samples, now, count);
#if INTRINSICS
        now = FilterFours(now, now + (count & ~3));
#endif
        Ring smooth = _smooth.Ring, band = _band.Ring, shape = Shape.Ring, envelope = Envelope.Ring;
        for (; now != end; now++)
        {
            _shapeSum += smooth[now - Delay + ShapeHalf] - smooth[now - Delay - ShapeHalf - 1];
            shape[now] = ((smooth[now - Delay] * ShapeLength) - _shapeSum) >> 3;

            _bandSum += smooth[now] - smooth[now - BandLength];
            band[now] = Abs(((smooth[now - BandHalf] * BandLength) - _bandSum) >> 2);
            _envelopeSum += band[now] - band[now - EnvelopeLength];
            envelope[now] = (int)((uint)_envelopeSum >> 3);
        }

        _smooth.Advance(count);
        Shape.Advance(count);
        Envelope.Advance(count);
    }

    // On copies, which stay in registers.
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
#if INTRINSICS

    /// <summary>Does what the plain loop does, unless a ring wraps around. Gives the index that it reached.</summary>
    private int FilterFours(int first, int end)
    {
        // The other rings are a multiple as long as this one.
        Ring band = _band.Ring;
        if (!band.IsUnbroken(first - Delay - ShapeHalf - 1, end))
        {
            return first;
        }

        Ring smooth = _smooth.Ring, shape = Shape.Ring, envelope = Envelope.Ring;
        for (int now = first; now != end; now += 4)
        {
            Vector128<int> steps = smooth.Four(now - Delay + ShapeHalf) - smooth.Four(now - Delay - ShapeHalf - 1);
            shape.Four(now) = ((smooth.Four(now - Delay) * ShapeLength) - Fours.Accumulate(steps, ref _shapeSum)) >> 3;

            Vector128<int> sums = Fours.Accumulate(smooth.Four(now) - smooth.Four(now - BandLength), ref _bandSum);
            band.Four(now) = Vector128.Abs(((smooth.Four(now - BandHalf) * BandLength) - sums) >> 2);
            steps = band.Four(now) - band.Four(now - EnvelopeLength);
            envelope.Four(now) = Fours.Accumulate(steps, ref _envelopeSum) >>> 3;
        }

        return end;
    }
#endif
}
