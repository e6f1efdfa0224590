using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Reports.Figures;
using HrvEdge.Reports.Model;

namespace HrvEdge.Reports.Content;

/// <summary>
/// Every metric with its explanation, under its figures. What is withheld is named once, with its reason.
/// </summary>
internal static class MetricSections
{
    public static IEnumerable<Block> Of(AnalysedRecording recording)
    {
        // A section starts at the group that holds its key, and takes every group up to the next section.
        (string Key, string Title, FigureRow Figures)[] sections =
        [
            (MetricTable.All[0].Key, "Rate and variability", new(
                190, DistributionFigures.IntervalHistogram(recording), DistributionFigures.BoxPlot(recording))),
            ("lf_hf", "Rhythms", new(
                250, SpectrumFigures.Bands(recording), SpectrumFigures.Methods(recording))),
            ("sd1_ms", "From beat to beat", new(
                320, NonlinearFigures.PoincarePlot(recording), NonlinearFigures.SequentialTrendPlot(recording))),
            ("sampen", "Patterns", new(
                215,
                NonlinearFigures.Fluctuation(recording),
                NonlinearFigures.MultiscaleEntropy(recording),
                NonlinearFigures.RecurrencePlot(recording))),
        ];
        IGrouping<string, Metric>[] groups = [.. MetricTable.All.GroupBy(metric => metric.Group)];
        int[] starts =
        [
            .. sections.Select(section =>
                Array.FindIndex(groups, group => group.Any(metric => metric.Key == section.Key))),
            groups.Length,
        ];
        return sections.SelectMany((section, i) =>
            Section(recording, section.Title, section.Figures, groups[starts[i]..starts[i + 1]]));
    }

    private static Block[] Section(
        AnalysedRecording recording, string title, FigureRow figures, IGrouping<string, Metric>[] groups)
    {
        (string Label, string? Reason)[] Reasons(IEnumerable<Metric> metrics) =>
            [.. metrics.Select(metric => (metric.Label, recording.Withheld(metric.Key)))];

        // A row or a table with nothing to show shrinks to its name in a notice.
        bool anyFigure = figures.Figures.Any(figure => figure.Withheld is null);
        ILookup<bool, IGrouping<string, Metric>> shown =
            groups.ToLookup(group => Reasons(group).Any(item => item.Reason is null));
        return
        [
            new Heading(title),
            .. anyFigure ? [figures] : (Block[])[],
            .. SharedSections.WithheldNotices(
            [
                .. anyFigure ? [] : figures.Figures.Select(figure => (figure.Title, figure.Withheld)),
                .. shown[false].SelectMany(group => SharedSections.AsOne($"{group.Key} metrics", Reasons(group))),
            ]),
            .. shown[true].Select(group => new Table(
                [new(group.Key, 20), new("", 11, Look.Number), new("", 6, Look.Muted), new("", 63, Look.Muted)],
                [
                    .. group.Where(metric => recording.Withheld(metric.Key) is null).Select(metric =>
                        new Row([metric.Label, Wording.Short(recording[metric.Key]), metric.Unit, metric.Explanation])),
                    .. SharedSections.WithheldRows(Reasons(group)),
                ])),
        ];
    }
}
