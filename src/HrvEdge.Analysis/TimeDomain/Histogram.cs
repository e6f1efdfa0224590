using HrvEdge.Core.Hrv;

namespace HrvEdge.Analysis.TimeDomain;

/// <summary>Counts in bins of equal width.</summary>
/// <param name="StartMs">The lower edge of the first bin.</param>
/// <param name="BinMs">The width of a bin.</param>
/// <param name="Counts">From the lowest bin that is not empty to the highest.</param>
internal sealed record Histogram(double StartMs, double BinMs, int[] Counts)
{
    /// <summary>The Task Force's 1/128 s.</summary>
    public const double StandardBinMs = 7.8125;

    /// <summary>The first of the fullest bins.</summary>
    public int Peak => Array.IndexOf(Counts, Counts.Max());

    /// <summary>
    /// Of the span's intervals, in bins centred on multiples of 1/128 s. Intervals from a 128 Hz recorder lie on those
    /// multiples: with edges there, rounding them to milliseconds would empty some bins and fill others twice.
    /// </summary>
    public static Histogram Of(SpanAnalysis span) =>
        span.Once(typeof(Histogram), static s => From(s.Series.Ms, StandardBinMs, edgeMs: StandardBinMs / 2));

    public static Histogram From(double[] ms, double binMs, double edgeMs = 0)
    {
        // The rounding of beat times must not scatter values that lie on an edge.
        double originMs = edgeMs - (HrvSums.RoundingUs / 1000.0);
        int[] bins = Array.ConvertAll(ms, value => (int)Math.Floor((value - originMs) / binMs));
        int first = bins.Min();
        int[] counts = new int[bins.Max() - first + 1];
        Array.ForEach(bins, bin => counts[bin - first]++);
        return new Histogram(edgeMs + (first * binMs), binMs, counts);
    }

    public double CentreMs(int bin) => StartMs + ((bin + 0.5) * BinMs);

    /// <summary>The feet of the least-squares triangle whose tip is the fullest bin's.</summary>
    public (double FromMs, double ToMs) Triangle()
    {
        int peak = Peak;
        return (CentreMs(peak - SideWidth(peak, -1)), CentreMs(peak + SideWidth(peak, 1)));
    }

    private int SideWidth(int peak, int direction) => Enumerable.Range(1, 2 * Counts.Length).MinBy(width =>
    {
        // The squared error, less that of having no side at all.
        double error = 0;
        for (int step = 1; step < width; step++)
        {
            int bin = peak + (direction * step);
            double height = Counts[peak] * (1 - ((double)step / width));
            error += height * (height - (bin >= 0 && bin < Counts.Length ? 2 * Counts[bin] : 0));
        }

        return error;
    });
}
