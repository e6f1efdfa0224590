using HrvEdge.Analysis.Spectra;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace HrvEdge.Analysis.Intervals;

/// <summary>
/// Fills short holes with the values that an autoregressive model of the surrounding intervals finds likeliest, for
/// methods that need an unbroken series. A spline or line across a hole moves power from HF to LF; this carries the
/// breathing wave through it. The filled values are never counted as intervals.
/// </summary>
internal static class HoleFiller
{
    private const double LongestHoleS = 30;
    private const int Order = 12;
    private const int ChunkIntervals = 300;
    private const int Passes = 2;

    /// <summary>Past this share of a chunk the model would describe its own guesses, so straight lines stay.</summary>
    private const double MostFilled = 0.3;

    public static IntervalSeries Of(SpanAnalysis span) => span.Once(typeof(HoleFiller), static s => Fill(s.Series));

    private static IntervalSeries Fill(IntervalSeries series)
    {
        if (series.Count < 2 || !series.Follows.AsSpan(1).Contains(false))
        {
            return series;
        }

        var intervals = new List<(double TimeS, double Ms, bool Follows)>(series.Count);
        var unknown = new List<int>();
        for (int i = 0; i < series.Count; i++)
        {
            double holeS = series.HoleBeforeS(i);
            bool fills = i > 0 && !series.Follows[i] && holeS <= LongestHoleS;
            int count = fills ? (int)Math.Min(Math.Round(2000 * holeS / (series.Ms[i - 1] + series.Ms[i])), 150) : 0;
            for (int k = 1; k <= count; k++)
            {
                unknown.Add(intervals.Count);
                double ms = double.Lerp(series.Ms[i - 1], series.Ms[i], k / (count + 1.0));
                intervals.Add((series.TimesS[i - 1] + (holeS * k / count), ms, true));
            }

            intervals.Add((series.TimesS[i], series.Ms[i], series.Follows[i] || fills));
        }

        var filled = IntervalSeries.From(intervals);
        int chunks = Math.Max(1, filled.Count / ChunkIntervals);
        foreach (IGrouping<long, int> chunk in unknown.GroupBy(index => (long)index * chunks / filled.Count))
        {
            // With a margin, so that a hole at the edge of a chunk has both of its sides.
            int start = (int)Math.Max(0, (chunk.Key * filled.Count / chunks) - Order - 1);
            int end = (int)Math.Min(filled.Count, ((chunk.Key + 1) * filled.Count / chunks) + Order + 1);
            Refine(filled.Ms.AsSpan(start..end), [.. chunk.Select(index => index - start)]);
        }

        return filled;
    }

    /// <summary>
    /// Sets the unknown values to those that leave the least prediction error (Janssen's interpolation).
    /// </summary>
    private static void Refine(Span<double> ms, int[] unknown)
    {
        if (ms.Length < 4 * Order || unknown.Length > MostFilled * ms.Length)
        {
            return;
        }

        double mean = ms.ToArray().Average();
        double[] x = Array.ConvertAll(ms.ToArray(), value => value - mean);
        for (int pass = 0; pass < Passes; pass++)
        {
            double[] a = Burg.Fit(x, Order).Coefficients;
            double[] b = [.. Enumerable.Range(0, Order + 1).Select(lag => a.Zip(a.Skip(lag), (p, q) => p * q).Sum())];

            // A trace of white noise keeps the equations solvable for a perfectly regular series.
            b[0] *= 1 + 1e-9;
            Array.ForEach(unknown, index => x[index] = 0);
            Vector<double> pull = DenseVector.Create(unknown.Length, row => Pull(x, b, unknown[row]));
            Matrix<double> coupling = DenseMatrix.Create(unknown.Length, unknown.Length, (row, column) =>
                b.ElementAtOrDefault(Math.Abs(unknown[row] - unknown[column])));
            Vector<double> solved = coupling.Cholesky().Solve(pull);
            for (int row = 0; row < unknown.Length; row++)
            {
                x[unknown[row]] = solved[row];
            }
        }

        foreach (int index in unknown)
        {
            ms[index] = Math.Clamp(x[index] + mean, ms[index] / 1.5, ms[index] * 1.5);
        }
    }

    /// <summary>What the known neighbours contribute. The series is mirrored at its ends.</summary>
    private static double Pull(double[] x, double[] b, int index)
    {
        double sum = 0;
        for (int lag = 1; lag < b.Length; lag++)
        {
            sum -= b[lag] * (x[Math.Abs(index - lag)] + x[x.Length - 1 - Math.Abs(x.Length - 1 - index - lag)]);
        }

        return sum;
    }
}
