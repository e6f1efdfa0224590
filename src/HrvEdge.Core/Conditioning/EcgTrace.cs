using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Conditioning;

internal sealed class EcgTrace : Trace
{
    private const int WorkingHertz = 150;
    private const int NotchBits = 12;
    public static int ShapeHalf = 4, BandHalf = 2, EnvHalf = 5, Corner = 40, BackBefore = 140, BackAfter = 36, BackK=3;
    private const int Centre = 14;

    private readonly SampleHistory _raw = new(8), _notched = new(8), _smooth = new(64), _band = new(64);
    private readonly int _c50, _c60;
    private long _shapeSum, _bandSum, _envSum;
    private readonly int[] _low = new int[32];

    public EcgTrace(SampleRate input, int longestBlock)
        : base(input, longestBlock, WorkingHertz, Corner, 2 + Centre)
    {
        _c50 = Notch(input, 50);
        _c60 = Notch(input, 60);
    }

    private static int Notch(SampleRate input, double mains)
    {
        double alias = (input.Millihertz / 1000.0) - mains;
        double hertz = alias < mains ? alias : mains;
        return (int)DesignMath.Round((1 << NotchBits) / (2 - (2 * DesignMath.Cos(2 * DesignMath.Pi * hertz / WorkingHertz))));
    }

    public override void Reset()
    {
        base.Reset();
        _raw.Reset(); _notched.Reset(); _smooth.Reset(); _band.Reset();
        _shapeSum = _bandSum = _envSum = 0;
    }

    public override int Background(long index)
    {
        // The mean of the lower part: two passes of clipping at the mean.
        long from = Max(Centre + 2, index - BackBefore), to = Min(Count - 1, index + BackAfter);
        int n = 0;
        long sum = 0;
        for (long i = to; i >= from && n < 32; i -= 6)
        {
            sum += _low[n++] = Envelope[i];
        }

        if (n == 0) { return 0; }
        int mean = (int)(sum / n);
        for (int pass = 0; pass < BackK; pass++)
        {
            sum = 0;
            for (int i = 0; i < n; i++) { sum += Min(_low[i], mean + (mean >> 2)); }
            mean = (int)(sum / n);
        }

        return mean;
    }

    public override long Fiducial(long position) => position;

    public override long MainDeflection(long index)
    {
        long best = index;
        for (long i = index - 6; i <= index + 6; i++)
        {
            if (Abs(Shape[i]) > Abs(Shape[best])) { best = i; }
        }

        return best;
    }

    protected override void Filter(int[] samples, int count)
    {
        for (int k = 0; k < count; k++)
        {
            long n = _raw.Count;
            _raw.Push(samples[k]);
            _notched.Push(_raw[n - 1] + (int)(((long)(_raw[n] + _raw[n - 2] - (2 * _raw[n - 1])) * _c50) >> NotchBits));
            _smooth.Push(_notched[n - 1] + (int)(((long)(_notched[n] + _notched[n - 2] - (2 * _notched[n - 1])) * _c60) >> NotchBits));
            long c = n - Centre;
            _shapeSum += _smooth[c + ShapeHalf] - _smooth[c - ShapeHalf - 1];
            Shape.Push((int)((((long)_smooth[c] * ((2 * ShapeHalf) + 1)) - _shapeSum) >> 4));
            long b = c + EnvHalf;
            _bandSum += _smooth[b + BandHalf] - _smooth[b - BandHalf - 1];
            _band.Push(Abs((int)((((long)_smooth[b] * ((2 * BandHalf) + 1)) - _bandSum) >> 3)));
            _envSum += _band[n] - _band[n - (2 * EnvHalf) - 1];
            Envelope.Push((int)(_envSum >> 3));
        }
    }
}
