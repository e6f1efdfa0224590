using HrvEdge.Analysis.Intervals;

namespace HrvEdge.Analysis.Metrics;

/// <summary>Phase-rectified signal averaging (Bauer et al. 2006).</summary>
internal static class CapacityMetrics
{
    private const int LeastAnchors = 20;

    /// <summary>A larger step is taken for an artefact.</summary>
    private const double LargestStep = 0.2;

    public static Metric[] All =>
    [
        new("dc_ms", "Deceleration capacity", "ms",
            "The mean change around the beats at which the heart slows.",
            new Needs(60), s => Capacity(s, 1))
        {
            WhenUndefined = $"needs {LeastAnchors} beats at which the heart slows",
        },
        new("ac_ms", "Acceleration capacity", "ms",
            "The mean change around the beats at which the heart speeds up; negative.",
            new Needs(60), s => Capacity(s, -1))
        {
            WhenUndefined = $"needs {LeastAnchors} beats at which the heart speeds up",
        },
    ];

    private static double Capacity(SpanAnalysis span, int direction)
    {
        double[] ms = span.Series.Ms;
        (double sum, int anchors) = (0, 0);
        foreach (int i in span.Series.RunStarts(4))
        {
            double step = ms[i + 2] - ms[i + 1];
            if (IntervalSeries.SignOf(step) == direction && Math.Abs(step) <= LargestStep * ms[i + 1])
            {
                sum += (ms[i + 2] + ms[i + 3] - ms[i + 1] - ms[i]) / 4;
                anchors++;
            }
        }

        return anchors < LeastAnchors ? double.NaN : sum / anchors;
    }
}
