using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// Kathirvel's transformation. With e the squared slope as a share of the greatest, it gives 0 where e is below half
/// its standard deviation, and otherwise −e² log₂ e², in Q16. Both statistics are medians over recent blocks.
/// </summary>
internal sealed class ShannonEnergy(int blockLength, int leastSlope)
{
    private const int Blocks = 5;
    private const int Bits = 16;
    private const long One = 1 << Bits;

    private readonly long[] _greatestSlopes = new long[Blocks], _leastSlopes = new long[Blocks];
    private long _greatest, _least, _measured;

    public int BlockLength => blockLength;

    public bool HasScale => _measured > 0;

    /// <summary>Takes in the newest block of slopes, which have no sign.</summary>
    public void Measure(SampleHistory slopes)
    {
        long greatest = 0, sum = 0, sumOfSquares = 0;
        for (long index = slopes.Count - blockLength; index < slopes.Count; index++)
        {
            greatest = Max(greatest, slopes[index]);
        }

        // A flat line says nothing about the beats to come.
        if (greatest <= leastSlope)
        {
            return;
        }

        for (long index = slopes.Count - blockLength; index < slopes.Count; index++)
        {
            long e = Square(((long)slopes[index] << Bits) / greatest);
            sum += e;
            sumOfSquares += e * e;
        }

        long mean = sum / blockLength;
        long deviation = Sqrt((sumOfSquares / blockLength) - (mean * mean));
        int place = (int)(_measured++ % Blocks);
        _greatestSlopes[place] = greatest;
        _leastSlopes[place] = (greatest * Sqrt(deviation * One / 2)) >> Bits;
        _greatest = Median(_greatestSlopes);
        _least = Max(Median(_leastSlopes), leastSlope);
    }

    public long Of(int slope)
    {
        if (slope <= _least || slope >= _greatest)
        {
            return 0;
        }

        long squared = Square(Square(((long)slope << Bits) / _greatest));
        return squared == 0 ? 0 : (squared * ((Bits * One) - Log2(squared))) >> Bits;
    }

    public void Reset() => _greatest = _least = _measured = 0;

    private static long Square(long value) => (value * value) >> Bits;

    // In Q16. Between powers of two, log₂(1 + f) is f + 0.346 f (1 − f) to within 0.005.
    private static long Log2(long value)
    {
        int whole = BitLength(value) - 1;
        long fraction = ((value << Bits) >> whole) - One;
        return (whole * One) + fraction + (fraction * (One - fraction) * 346 / (1000 * One));
    }

    private long Median(long[] values)
    {
        int count = (int)Min(_measured, Blocks);
        long median = 0;
        for (int i = 0; i < count; i++)
        {
            int lower = 0;
            for (int j = 0; j < count; j++)
            {
                lower += values[j] < values[i] ? 1 : 0;
            }

            median = lower <= count / 2 ? Max(median, values[i]) : median;
        }

        return median;
    }
}
