namespace HrvEdge.Core.Hrv;

/// <summary>
/// Time-domain HRV from exact integer sums, rounded to whole units. A figure is 0 while <see cref="IntervalCount"/> or
/// <see cref="DifferenceCount"/> is too low to define it, so look at those first.
/// </summary>
public sealed class HrvSums
{
    /// <summary>A longer interval is a gap, whatever its label. The limit also keeps every sum in range.</summary>
    internal const int LongestIntervalUs = 30_000_000;

    /// <summary>Three beat times, each rounded to 1 µs, can make a difference read this much too large.</summary>
    internal const int RoundingUs = 2;

    internal HrvSums()
    {
    }

    public int IntervalCount => Intervals.Count;

    /// <summary>The number of pairs of adjacent intervals.</summary>
    public int DifferenceCount => Differences.Count;

    public int MeanNnUs => Divide(Intervals.Sum, IntervalCount);

    /// <summary>Thousandths of a beat per minute.</summary>
    public int HeartRateMilliBpm => Divide(60_000_000_000, MeanNnUs);

    public int SdnnUs => Root(Intervals.Variance);

    public int RmssdUs => Root(Differences.MeanSquare);

    public int SdsdUs => Root(Differences.Variance);

    public int Nn50 { get; private set; }

    /// <summary>Thousandths of a percent.</summary>
    public int Pnn50MilliPercent => Divide(100_000L * Nn50, DifferenceCount);

    public int Sd1Us => Root(Differences.Variance / 2);

    public int Sd2Us => Root(PairSums.Variance / 2);

    internal Moments Intervals { get; } = new();

    internal Moments Differences { get; } = new();

    internal Moments PairSums { get; } = new();

    /// <summary>
    /// Adds (sign 1) or removes (sign −1) an interval, and its pair with an adjacent one unless that is 0.
    /// </summary>
    internal void Change(int intervalUs, int neighbourUs, bool neighbourIsEarlier, int sign)
    {
        Intervals.Change(intervalUs, sign);
        if (neighbourUs != 0)
        {
            int difference = neighbourIsEarlier ? intervalUs - neighbourUs : neighbourUs - intervalUs;
            Differences.Change(difference, sign);
            PairSums.Change(intervalUs + neighbourUs, sign);
            Nn50 += IntegerMath.Abs(difference) > 50_000 + RoundingUs ? sign : 0;
        }
    }

    private static int Divide(long dividend, long divisor) =>
        divisor == 0 ? 0 : (int)IntegerMath.Min((dividend + (divisor / 2)) / divisor, int.MaxValue);

    private static int Root(long square) => (int)((IntegerMath.Sqrt(4 * square) + 1) / 2);
}
