using HrvEdge.Analysis.Intervals;
using MathNet.Numerics.Statistics;

namespace HrvEdge.Analysis.TimeDomain;

/// <summary>The mean and standard deviation of the intervals that end in one stretch of time.</summary>
internal readonly record struct TimeSlice(double MeanMs, double SdMs)
{
    private const int LeastIntervals = 5;

    /// <summary>Successive slices, leaving out those of which intervals cover less than half.</summary>
    public static TimeSlice[] Cut(IntervalSeries series, double startS, double lengthS, int count)
    {
        var slices = new List<TimeSlice>();
        for (int k = 0; k < count; k++)
        {
            double[] ms =
                series.Ms[series.CountBefore(startS + (k * lengthS))..series.CountBefore(startS + ((k + 1) * lengthS))];
            if (ms.Length >= LeastIntervals && ms.Sum() / 1000 >= lengthS / 2)
            {
                slices.Add(new(ArrayStatistics.Mean(ms), ArrayStatistics.StandardDeviation(ms)));
            }
        }

        return [.. slices];
    }
}
