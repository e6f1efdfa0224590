using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Conditioning;

internal sealed class PpgTrace : Trace
{
    private const int WorkingHertz = 50;
    private const int Centre = 4;
    public static int Rise = 2, Corner = 8, Smooth = 4;

    private readonly SampleHistory _pulse = new(5 * WorkingHertz);

    public PpgTrace(SampleRate input, int longestBlock)
        : base(input, longestBlock, WorkingHertz, Corner, Centre)
    {
    }

    public int Polarity { get; set; } = 1;

    public override void Reset()
    {
        base.Reset();
        _pulse.Reset();
    }

    public override int Background(long index)
    {
        long sum = 0;
        long to = Min(Count - 1, index + 12);
        for (long i = to - 32; i < to; i++)
        {
            sum += Abs((long)Shape[i + 1] - (2L * Shape[i]) + Shape[i - 1]);
        }

        return (int)(sum >> 5);
    }

    public override long Fiducial(long position)
    {
        long index = position >> PositionBits;
        long last = Min(index + 16, Count - 2 - Smooth + Centre);
        long before = Smoothed(index - 1), middle = Smoothed(index);
        for (; index < last; index++)
        {
            long after = Smoothed(index + 1);
            if (after <= middle) { return (index << PositionBits) + PeakOffset(before, middle, after); }
            before = middle;
            middle = after;
        }

        return index << PositionBits;
    }

    private long Smoothed(long index)
    {
        long sum = 0;
        for (int k = -Smooth; k <= Smooth; k++) { sum += (long)(Smooth + 1 - Abs(k)) * _pulse[index - Centre + k]; }
        return Polarity * sum;
    }

    public override long MainDeflection(long index) => index;

    protected override void Filter(int[] samples, int count)
    {
        for (int k = 0; k < count; k++)
        {
            long c = _pulse.Count - Centre;
            _pulse.Push(samples[k]);
            Shape.Push(Polarity * (_pulse[c + 1] - _pulse[c - 1]));
            Envelope.Push(Polarity * (_pulse[c + Rise] - _pulse[c - Rise]));
        }
    }
}
