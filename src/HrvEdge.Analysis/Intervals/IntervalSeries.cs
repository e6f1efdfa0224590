using HrvEdge.Core.Hrv;

namespace HrvEdge.Analysis.Intervals;

/// <summary>Intervals in order of time, with holes where some were left out or never measured.</summary>
/// <param name="TimesS">When each ends, in seconds from the start of the recording; strictly rising.</param>
/// <param name="Ms">How long each is.</param>
/// <param name="Follows">
/// Whether each is adjacent to the one before. No difference may be taken where it is not.
/// </param>
internal sealed record IntervalSeries(double[] TimesS, double[] Ms, bool[] Follows)
{
    /// <summary>A wild outlier can drag a trend far enough to make an interval negative; it stops here.</summary>
    private const double LeastMs = 0.001;

    public int Count => Ms.Length;

    public static IntervalSeries From(IReadOnlyList<(double TimeS, double Ms, bool Follows)> intervals)
    {
        int count = intervals.Count;
        var series = new IntervalSeries(new double[count], new double[count], new bool[count]);
        for (int i = 0; i < count; i++)
        {
            (series.TimesS[i], series.Ms[i], series.Follows[i]) = intervals[i];
        }

        return series;
    }

    /// <summary>The sign of a difference between intervals, which is 0 within the rounding of beat times.</summary>
    public static int SignOf(double ms) => Math.Round(1000 * Math.Abs(ms)) <= HrvSums.RoundingUs ? 0 : Math.Sign(ms);

    /// <summary>The time between an interval and the one before it that no interval covers.</summary>
    public double HoleBeforeS(int index) =>
        index == 0 || Follows[index] ? 0 : Math.Max(0, TimesS[index] - TimesS[index - 1] - (Ms[index] / 1000));

    /// <summary>The number of intervals that end before this time.</summary>
    public int CountBefore(double timeS) => Array.BinarySearch(TimesS, timeS) is int at && at >= 0 ? at : ~at;

    public IntervalSeries Slice(int start, int count)
    {
        var part = new Range(start, start + count);
        var slice = new IntervalSeries(TimesS[part], Ms[part], Follows[part]);
        slice.Follows.AsSpan(0, Math.Min(1, count)).Clear();
        return slice;
    }

    /// <summary>The intervals less a trend's departures from its level.</summary>
    public IntervalSeries Without(double[] trend, double level) =>
        this with { Ms = [.. Ms.Select((ms, i) => Math.Max(LeastMs, ms - trend[i] + level))] };

    /// <summary>The parts between long holes, each with the index at which it begins.</summary>
    public IEnumerable<(int Start, IntervalSeries Part)> SplitAtHoles(double longerThanS)
    {
        for (int start = 0, i = 1; i <= Count; i++)
        {
            if (i == Count || HoleBeforeS(i) > longerThanS)
            {
                yield return (start, i - start == Count ? this : Slice(start, i - start));
                start = i;
            }
        }
    }

    /// <summary>Every index at which this many adjacent intervals begin.</summary>
    public int[] RunStarts(int length)
    {
        var starts = new List<int>(Count);
        for (int i = 0, run = 0; i < Count; i++)
        {
            run = Follows[i] ? run + 1 : 1;
            if (run >= length)
            {
                starts.Add(i - length + 1);
            }
        }

        return [.. starts];
    }

    /// <summary>Each interval less the adjacent one before it, to the microsecond.</summary>
    public double[] Differences() => Array.ConvertAll(RunStarts(2), i => Math.Round(Ms[i + 1] - Ms[i], 3));

    public HrvSums Sum()
    {
        var sums = new HrvSums();
        for (int i = 0; i < Count; i++)
        {
            sums.Change(Microseconds(i), Follows[i] ? Microseconds(i - 1) : 0, neighbourIsEarlier: true, 1);
        }

        return sums;
    }

    private int Microseconds(int index) => (int)Math.Clamp(Math.Round(Ms[index] * 1000), 1, HrvSums.LongestIntervalUs);
}
