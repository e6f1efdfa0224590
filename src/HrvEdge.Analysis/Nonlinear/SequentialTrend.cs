using HrvEdge.Analysis.Intervals;

namespace HrvEdge.Analysis.Nonlinear;

/// <summary>Each successive difference (X) against the next (Y), in ms.</summary>
/// <param name="X">The earlier difference of each point.</param>
/// <param name="Y">The later one.</param>
/// <param name="Regions">The four quadrants, the four half-axes between them, and the origin.</param>
internal sealed record SequentialTrend(double[] X, double[] Y, TrendRegion[] Regions)
{
    public static SequentialTrend Of(SpanAnalysis span) =>
        span.Once(typeof(SequentialTrend), static s => From(s.Series));

    public double Percent(int first, int second) => Regions[RegionOf(first, second)].Percent;

    private static SequentialTrend From(IntervalSeries series)
    {
        int[] starts = series.RunStarts(3);
        double[] x = Array.ConvertAll(starts, i => series.Ms[i + 1] - series.Ms[i]);
        double[] y = Array.ConvertAll(starts, i => series.Ms[i + 2] - series.Ms[i + 1]);
        int[] counts = new int[9];
        for (int i = 0; i < x.Length; i++)
        {
            counts[RegionOf(IntervalSeries.SignOf(x[i]), IntervalSeries.SignOf(y[i]))]++;
        }

        return new(x, y, [.. counts.Select(
            (count, i) => new TrendRegion((i / 3) - 1, (i % 3) - 1, count, 100.0 * count / x.Length))]);
    }

    private static int RegionOf(int first, int second) => (3 * (first + 1)) + second + 1;
}

/// <summary>The points whose two differences have these signs: −1, 0 or 1.</summary>
internal readonly record struct TrendRegion(int First, int Second, int Count, double Percent);
