namespace HrvEdge.Core.Hrv;

/// <summary>
/// The exact sum and sum of squares of a set that values enter and leave. Nothing overflows for up to 2^30 values
/// within ±2^26, because the squares are summed in two words.
/// </summary>
internal sealed class Moments
{
    private const long LowWord = 0xFFFFFFFF;

    private long _squaresHigh;
    private long _squaresLow;

    public int Count { get; private set; }

    public long Sum { get; private set; }

    /// <summary>Rounded down; 0 for an empty set.</summary>
    public long MeanSquare => Count == 0 ? 0 : DivideSquares(out _);

    /// <summary>With the divisor N − 1, to within one unit; 0 for fewer than two values.</summary>
    public long Variance
    {
        get
        {
            if (Count < 2)
            {
                return 0;
            }

            // Σx² − (Σx)²/N, with both sums split into quotient and remainder so that each term fits 64 bits.
            long mean = Sum / Count;
            long rest = Sum % Count;
            long coarse = DivideSquares(out long squaresRest) - (mean * mean);
            long fine = coarse + squaresRest - (2 * mean * rest) - (rest * rest / Count);
            return IntegerMath.Max(0, coarse + (fine / (Count - 1)));
        }
    }

    /// <summary>Adds a value when <paramref name="sign"/> is 1, and takes it out again when it is −1.</summary>
    public void Change(long value, int sign)
    {
        long square = value * value;
        Count += sign;
        Sum += sign * value;
        _squaresHigh += sign * (square >> 32);
        _squaresLow += sign * (square & LowWord);
    }

    private long DivideSquares(out long remainder)
    {
        long low = ((_squaresHigh % Count) << 32) + _squaresLow;
        remainder = low % Count;
        return ((_squaresHigh / Count) << 32) + (low / Count);
    }
}
