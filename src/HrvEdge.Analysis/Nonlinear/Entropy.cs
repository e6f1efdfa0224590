using System.Numerics;
using HrvEdge.Analysis.Settings;

namespace HrvEdge.Analysis.Nonlinear;

/// <summary>How seldom patterns that are alike stay alike for one more interval. NaN where none do.</summary>
/// <param name="Approximate">Pincus's, which counts each pattern as its own match.</param>
/// <param name="Multiscale">
/// Sample entropy at scales 1, 2, … as far as the blocks allow, with the tolerance of scale 1.
/// </param>
internal sealed record Entropy(double Approximate, double[] Multiscale)
{
    public const int LeastPointsAtScale = 50;

    private const int MostScales = 20;

    public static Entropy Of(SpanAnalysis span) => span.Once(typeof(Entropy), static s =>
    {
        var blocks = IntervalBlocks.Of(s);
        (double Approximate, double Sample)[][] byScale =
        [
            .. Enumerable.Range(1, Math.Clamp(blocks.Length / LeastPointsAtScale, 1, MostScales))
                .Select(scale => Array.ConvertAll(blocks.Usable, block =>
                    Measure(Coarsen(block.Ms, scale), s.Settings.EntropyTolerance * block.SdMs, s.Settings))),
        ];
        return new Entropy(
            IntervalBlocks.Mean(byScale[0], block => block.Approximate),
            Array.ConvertAll(byScale, scale => IntervalBlocks.Mean(scale, block => block.Sample)));
    });

    private static double[] Coarsen(double[] ms, int scale)
    {
        double[] means = new double[ms.Length / scale];
        for (int i = 0; i < means.Length; i++)
        {
            foreach (double value in ms.AsSpan(i * scale, scale))
            {
                means[i] += value;
            }

            means[i] /= scale;
        }

        return means;
    }

    private static (double Approximate, double Sample) Measure(double[] x, double tolerance, AnalysisSettings settings)
    {
        (long[] shorter, long[] longer, int last) = CountMatches(x, settings.EntropyDimension, tolerance);
        static double Phi(long[] matches, int patterns) =>
            (matches.Sum(count => Math.Log(count + 1)) / patterns) - Math.Log(patterns);

        // The last short pattern has no longer one. Richman and Moorman leave it out; Kubios compares shares.
        (double b, double a) = (shorter.Sum(), longer.Sum());
        double ratio = settings.Conventions == Conventions.Kubios
            ? b / a * (shorter.Length - 2) / shorter.Length
            : (b - (2 * shorter[last])) / a;
        return (Phi(shorter, shorter.Length) - Phi(longer, shorter.Length - 1), Math.Log(ratio));
    }

    /// <summary>
    /// For each pattern of m values, and of m + 1, how many others are within the tolerance throughout. The counts are
    /// in order of first value, in which a pattern's only candidates are the few that follow it closely.
    /// </summary>
    private static (long[] Shorter, long[] Longer, int Last) CountMatches(double[] x, int m, double tolerance)
    {
        int patterns = x.Length - m + 1;
        int[] order = [.. Enumerable.Range(0, patterns)];
        Array.Sort(x[..patterns], order);

        // Column k holds each pattern's k-th value. NaN, which matches nothing, pads it to whole vectors.
        int padded = patterns + Vector<double>.Count;
        double[][] columns = new double[m + 1][];
        for (int k = 0; k <= m; k++)
        {
            columns[k] = new double[padded];
            for (int p = 0; p < padded; p++)
            {
                columns[k][p] = p < patterns && order[p] + k < x.Length ? x[order[p] + k] : double.NaN;
            }
        }

        long[] shorter = new long[padded], longer = new long[padded];
        var limit = new Vector<double>(tolerance);
        for (int p = 0; p < patterns; p++)
        {
            Vector<long> ownShorter = default, ownLonger = default;
            for (int q = p + 1; columns[0][q] - columns[0][p] <= tolerance; q += Vector<double>.Count)
            {
                // A lane is −1 where the patterns are alike.
                Vector<long> alike = Vector<long>.AllBitsSet, alikeBefore = alike;
                foreach (double[] column in columns)
                {
                    Vector<double> distance = Vector.Abs(new Vector<double>(column, q) - new Vector<double>(column[p]));
                    (alikeBefore, alike) = (alike, alike & Vector.LessThanOrEqual(distance, limit));
                }

                (new Vector<long>(shorter, q) - alikeBefore).CopyTo(shorter, q);
                (new Vector<long>(longer, q) - alike).CopyTo(longer, q);
                (ownShorter, ownLonger) = (ownShorter - alikeBefore, ownLonger - alike);
            }

            shorter[p] += Vector.Sum(ownShorter);
            longer[p] += Vector.Sum(ownLonger);
        }

        return (shorter[..patterns], longer[..patterns], Array.IndexOf(order, patterns - 1));
    }
}
