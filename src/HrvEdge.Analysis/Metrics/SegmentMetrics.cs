using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.TimeDomain;
using MathNet.Numerics.Statistics;

namespace HrvEdge.Analysis.Metrics;

/// <summary>The split of SDNN into what is slower and what is faster than five minutes.</summary>
internal static class SegmentMetrics
{
    private const int SegmentSeconds = 300;

    private static readonly Needs TwoSegments = new(2 * SegmentSeconds)
    {
        Also = s => Needs.TooFew(Segments(s, s.Series).Length, 2, "five-minute segments that are half covered"),
    };

    public static Metric[] All =>
    [
        new("sdann_ms", "SDANN", "ms",
            "The standard deviation of five-minute means: slow changes, such as between day and night.",
            TwoSegments, s => Segments(s, s.Corrected.Series).Select(segment => segment.MeanMs).StandardDeviation()),
        new("sdnn_index_ms", "SDNN index", "ms",
            "The mean of five-minute standard deviations.",
            TwoSegments, s => Segments(s, s.Series).Select(segment => segment.SdMs).Mean()),
    ];

    private static TimeSlice[] Segments(SpanAnalysis s, IntervalSeries series) =>
        TimeSlice.Cut(
            series, s.Start.TotalSeconds, SegmentSeconds, (int)((s.Seconds / SegmentSeconds) + 1 - Needs.Leeway));
}
