using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Settings;
using HrvEdge.Core.Hrv;
using MathNet.Numerics.Statistics;

namespace HrvEdge.Analysis.Nonlinear;

/// <summary>Each interval (X) against a later one (Y), with no hole between them. Lengths are in ms.</summary>
internal sealed class Poincare
{
    private const int LeastSlicePoints = 5;

    private static readonly int[] SlicePercentiles = [10, 25, 50, 75, 90];

    private Poincare(SpanAnalysis span)
    {
        (int lag, double[] ms) = (span.Settings.PoincareLag, span.Series.Ms);
        int[] starts = span.Series.RunStarts(lag + 1);
        (X, Y) = (Array.ConvertAll(starts, i => ms[i]), Array.ConvertAll(starts, i => ms[i + lag]));
        (CentroidX, CentroidY) = (ArrayStatistics.Mean(X), ArrayStatistics.Mean(Y));
        (double xx, double yy, double xy) =
            (ArrayStatistics.Variance(X), ArrayStatistics.Variance(Y), ArrayStatistics.Covariance(X, Y));
        Correlation = xy / Math.Sqrt(xx * yy);
        Slope = xy / xx;
        Intercept = CentroidY - (Slope * CentroidX);

        bool identity = span.Settings.PoincareAxis == PoincareAxis.Identity;
        AxisAngle = identity ? Math.PI / 4 : Math.Atan(Slope);
        (double sin, double cos) = Math.SinCos(AxisAngle);
        HrvSums sums = span.Sums;
        (double across, double along) = identity && lag == 1
            ? (sums.Differences.Variance / 2e6, sums.PairSums.Variance / 2e6)
            : ((sin * sin * xx) + (cos * cos * yy) - (2 * sin * cos * xy),
                (cos * cos * xx) + (sin * sin * yy) + (2 * sin * cos * xy));
        (Sd1, Sd2) = (Math.Sqrt(Math.Max(0, across)), Math.Sqrt(Math.Max(0, along)));
    }

    public double[] X { get; }

    public double[] Y { get; }

    public double CentroidX { get; }

    public double CentroidY { get; }

    /// <summary>The ellipse's half-width across its axis.</summary>
    public double Sd1 { get; }

    /// <summary>The ellipse's half-length along its axis.</summary>
    public double Sd2 { get; }

    /// <summary>The direction of the ellipse's axis, in radians from the X axis.</summary>
    public double AxisAngle { get; }

    public double Correlation { get; }

    /// <summary>Of the regression of Y on X.</summary>
    public double Slope { get; }

    public double Intercept { get; }

    public static Poincare Of(SpanAnalysis span) => span.Once(typeof(Poincare), static s => new Poincare(s));

    /// <summary>ECGLab's slices: what follows the intervals within five percentiles of each of five levels.</summary>
    public List<PoincareSlice> Slices()
    {
        double[] sorted = Quantiles.Sorted(X);
        var slices = new List<PoincareSlice>();
        foreach (int percentile in SlicePercentiles)
        {
            double At(int offset) => Quantiles.OfSorted(sorted, (percentile + offset) / 100.0);
            (double low, double high) = (At(-5), At(5));
            double[] next = [.. Y.Where((_, i) => X[i] >= low && X[i] <= high)];
            if (next.Length >= LeastSlicePoints)
            {
                slices.Add(
                    new(percentile, At(0), next.Length, next.Mean(), next.StandardDeviation(), next.Min(), next.Max()));
            }
        }

        return slices;
    }
}

/// <summary>The statistics of Y for the points whose X is near <paramref name="AtMs"/>.</summary>
internal readonly record struct PoincareSlice(
    int Percentile, double AtMs, int Count, double MeanMs, double SdMs, double MinMs, double MaxMs);
