using HrvEdge.Analysis.Metrics;
using HrvEdge.Reports.Charts;
using ScottPlot;
using Histogram = HrvEdge.Analysis.TimeDomain.Histogram;

namespace HrvEdge.Reports.Figures;

internal static class DistributionFigures
{
    public static Figure IntervalHistogram(AnalysedSpan recording) => new(
        "Histogram", "The intervals in bins of 1/128 s.", recording.Withheld("sdnn_ms"), chart =>
        {
            var histogram = Histogram.Of(recording.Span);
            double Edge(int bin) => histogram.StartMs + (bin * histogram.BinMs);
            List<Coordinates> outline = [.. histogram.Counts.SelectMany(
                (count, bin) => (Coordinates[])[new(Edge(bin), count), new(Edge(bin + 1), count)])];
            chart.Area(outline, chart.Theme.Tint(chart.Theme.Data, 0.6));

            // A bin too low to see gets a dot, since the rare intervals are the ones that sway the metrics.
            int fullest = histogram.Counts.Max();
            int[] low = [.. Enumerable.Range(0, histogram.Counts.Length)
                .Where(bin => histogram.Counts[bin] > 0 && histogram.Counts[bin] < 0.01 * fullest)];
            chart.Marks(
                [.. low.Select(histogram.CentreMs)],
                [.. low.Select(bin => (double)histogram.Counts[bin])],
                chart.Theme.Data,
                size: 2.5f);
            if (recording.Withheld("tinn_ms") is null)
            {
                (double fromMs, double toMs) = histogram.Triangle();
                Coordinates[] triangle =
                    [new(fromMs, 0), new(histogram.CentreMs(histogram.Peak), fullest), new(toMs, 0)];
                chart.Line(chart.Theme.Fit, $"TINN {Wording.Short(recording["tinn_ms"])} ms", dashed: false, triangle);
                outline.AddRange(triangle);
            }

            chart.X("Interval (ms)", Chart.Around(outline.Select(point => point.X)));
            chart.Y("Intervals", Chart.FromZero(outline.Select(point => point.Y)), Scale.Whole);
        });

    public static Figure BoxPlot(AnalysedSpan recording) => new(
        "Box plot",
        "The median, the quartiles and the extremes.",
        recording.Withheld("q1_nn_ms"),
        chart =>
        {
            double[] ms = Array.ConvertAll(["min", "q1", "median", "q3", "max"], name => recording[$"{name}_nn_ms"]);
            void Line(params Coordinates[] points) => chart.Line(chart.Theme.Data, null, dashed: false, points);

            Coordinates[] box = [new(ms[1], -1), new(ms[1], 1), new(ms[3], 1), new(ms[3], -1), new(ms[1], -1)];
            chart.Area(box, chart.Theme.Tint(chart.Theme.Data, 0.2));
            Line(box);
            Line(new(ms[2], -1), new(ms[2], 1));
            foreach ((int end, int edge) in (ReadOnlySpan<(int, int)>)[(0, 1), (4, 3)])
            {
                Line(new(ms[edge], 0), new(ms[end], 0));
                Line(new(ms[end], -0.5), new(ms[end], 0.5));
                chart.Label($"{ms[end]:0}", ms[end], -1.2, Alignment.UpperCenter);
            }

            chart.Label($"{ms[2]:0}", ms[2], 1.2, Alignment.LowerCenter);
            chart.X("Interval (ms)", Chart.Around(ms));
            chart.Y("", new(-4, 4), Scale.None);
        });
}
