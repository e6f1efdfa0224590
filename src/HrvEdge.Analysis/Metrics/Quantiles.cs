using MathNet.Numerics.Statistics;

namespace HrvEdge.Analysis.Metrics;

/// <summary>Quantiles by straight lines between ranks, as in R, NumPy and spreadsheets.</summary>
internal static class Quantiles
{
    public static double[] Sorted(ReadOnlySpan<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted;
    }

    public static double OfSorted(double[] sorted, double share) =>
        SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
}
