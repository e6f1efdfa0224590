using HrvEdge.Analysis.Settings;

namespace HrvEdge.Analysis.Nonlinear;

/// <summary>How seldom patterns that are alike stay alike for one more interval. NaN where none do.</summary>
/// <param name="Approximate">Pincus's, which counts each pattern as its own match.</param>
/// <param name="Multiscale">Sample entropy at scales 1, 2, … as far as the blocks allow, with the tolerance of scale 1.</param>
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
        for (int i = 0; i < means.Length * scale; i++)
        {
            means[i / scale] += ms[i] / scale;
        }

        return means;
    }

    private static (double Approximate, double Sample) Measure(double[] x, double tolerance, AnalysisSettings settings)
    {
        (int[] shorter, int[] longer) = CountMatches(x, settings.EntropyDimension, tolerance);
        static double Phi(int[] matches) => matches.Average(count => Math.Log((count + 1.0) / matches.Length));

        // Richman and Moorman leave out the last short pattern, which has no longer one.
        (double b, double a) = (shorter.Sum(), longer.Sum());
        double ratio = settings.SampenForm == SampenForm.Kubios
            ? b / a * (shorter.Length - 2) / shorter.Length
            : (b - (2 * shorter[^1])) / a;
        return (Phi(shorter) - Phi(longer), Math.Log(ratio));
    }

    /// <summary>For each pattern of m values, and of m + 1, how many others are within the tolerance throughout.</summary>
    private static (int[] Shorter, int[] Longer) CountMatches(double[] x, int m, double tolerance)
    {
        // In order of first value, a pattern's only candidates are the few that follow it closely.
        int patterns = x.Length - m + 1;
        double[] firsts = x[..patterns];
        int[] order = [.. Enumerable.Range(0, patterns)];
        Array.Sort(firsts, order);

        int[] shorter = new int[patterns], longer = new int[patterns - 1];
        for (int p = 0; p < patterns; p++)
        {
            for (int q = p + 1; q < patterns && firsts[q] - firsts[p] <= tolerance; q++)
            {
                (int i, int j, int alike) = (order[p], order[q], 1);
                int reach = Math.Min(m + 1, x.Length - Math.Max(i, j));
                while (alike < reach && Math.Abs(x[i + alike] - x[j + alike]) <= tolerance)
                {
                    alike++;
                }

                if (alike >= m)
                {
                    shorter[i]++;
                    shorter[j]++;
                }

                if (alike > m)
                {
                    longer[i]++;
                    longer[j]++;
                }
            }
        }

        return (shorter, longer);
    }
}
