using MathNet.Numerics;

namespace HrvEdge.Analysis.Nonlinear;

/// <summary>
/// Detrended fluctuation analysis over one range of box sizes: log F = Intercept + Alpha × log n, base 10.
/// </summary>
/// <param name="LogBoxes">log n for every whole n in the range.</param>
/// <param name="LogFluctuations">log F(n), with F in ms, averaged over the blocks.</param>
/// <param name="Intercept">Of the least-squares line.</param>
/// <param name="Alpha">Its slope.</param>
internal sealed record Dfa(double[] LogBoxes, double[] LogFluctuations, double Intercept, double Alpha)
{
    public static Dfa ShortTerm(SpanAnalysis span) => Of(span, span.Settings.DfaShortest, span.Settings.DfaMiddle);

    public static Dfa LongTerm(SpanAnalysis span) => Of(span, span.Settings.DfaMiddle + 1, span.Settings.DfaLongest);

    private static Dfa Of(SpanAnalysis span, int shortest, int longest) => span.Once((typeof(Dfa), shortest), s =>
    {
        double[][] profiles = Array.ConvertAll(IntervalBlocks.Of(s).Usable, block => Profile(block.Ms));
        int[] boxes = [.. Enumerable.Range(shortest, longest - shortest + 1)];
        double[] x = Array.ConvertAll(boxes, box => Math.Log10(box));
        double[] y =
            Array.ConvertAll(boxes, box => IntervalBlocks.Mean(profiles, sums => Math.Log10(Fluctuation(sums, box))));
        (double intercept, double alpha) = Fit.Line(x, y);
        return new Dfa(x, y, intercept, alpha);
    });

    private static double[] Profile(double[] ms)
    {
        (double mean, double sum) = (ms.Average(), 0);
        return Array.ConvertAll(ms, value => sum += value - mean);
    }

    /// <summary>The root mean square of what is left in each box after its least-squares line.</summary>
    private static double Fluctuation(double[] profile, int box)
    {
        int used = profile.Length / box * box;
        double middle = (box - 1) / 2.0;
        double spread = box * (((double)box * box) - 1) / 12;
        double residual = 0;
        for (int start = 0; start < used; start += box)
        {
            (double sum, double squares, double moment) = (0, 0, 0);
            for (int i = 0; i < box; i++)
            {
                double value = profile[start + i] - profile[start];
                (sum, squares, moment) = (sum + value, squares + (value * value), moment + (value * (i - middle)));
            }

            residual += squares - (sum * sum / box) - (moment * moment / spread);
        }

        return Math.Sqrt(residual / used);
    }
}
