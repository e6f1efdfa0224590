using HrvEdge.Analysis;
using HrvEdge.Analysis.Agreement;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Reports.Model;
using static HrvEdge.Reports.Model.Phrases;

namespace HrvEdge.Reports.Content;

/// <summary>The tables of a comparison between two sides, which go by these names.</summary>
internal sealed class AgreementTables(string reference, string other)
{
    public Table OfIntervals(PairedValues intervals) => new(Columns(""), [RowOf("Paired intervals (ms)", intervals)]);

    public Table OfMetrics(string title, IReadOnlyList<MetricAgreement> metrics) => new(Columns(title),
    [
        .. metrics.Where(HasBias).Select(a => RowOf(WithUnit(a.Metric.Label, a.Metric.Unit), a.Values)),
        .. SharedSections.WithheldRows(
            [.. metrics.Select(a => (a.Metric.Label, HasBias(a) ? null : a.Values.Withheld))]),
    ]);

    public Table SideBySide(ResultPair results, Metric[] metrics)
    {
        string? Reason(Metric metric) =>
            results.Reference.Withheld.TryGetValue(metric.Key, out string? reason) ? $"{reason} ({reference})"
            : results.Other.Withheld.TryGetValue(metric.Key, out reason) ? $"{reason} ({other})"
            : null;
        Row Values(Metric metric)
        {
            double first = results.Reference.Metrics[metric.Key]!.Value;
            double second = results.Other.Metrics[metric.Key]!.Value;
            string[] numbers = [Wording.Short(first), Wording.Short(second), Beside(second - first, first)];
            return new Row([WithUnit(metric.Label, metric.Unit), .. numbers, metric.Explanation]);
        }

        return new Table(
            [new("", 16), Number(reference, 10), Number(other, 9), Number("Difference", 11), new("", 54, Look.Muted)],
            [
                .. metrics.Where(metric => Reason(metric) is null).Select(Values),
                .. SharedSections.WithheldRows([.. metrics.Select(metric => (metric.Label, Reason(metric)))]),
            ]);
    }

    public Table OfRecordings(IEnumerable<StudiedRecording> recordings, string delayName) => new(
        [
            new("Recording", 18), Number("Paired", 8), Number($"Only {reference}", 11), Number($"Only {other}", 11),
            Number($"{delayName} (ms)", 12), Number("Intervals", 9), Number("Bias (ms)", 10),
            Number("Limits (ms)", 14), Number("r", 7),
        ],
        [.. recordings.Select(recording =>
        {
            (PairedBeats beats, PairedValues intervals) = (recording.Beats, recording.Beats.Intervals);
            string[] cells =
            [
                recording.Reference.Name, $"{beats.Count}", $"{recording.OnlyReference}", $"{recording.OnlyOther}",
                .. beats.DelayQuartilesMs is [_, double median, _] ? [Fixed(median, 0)] : (string[])[],
            ];
            return intervals.Withheld is { } reason ? new Row(cells, Withheld(reason)) : new Row(
            [
                .. cells, $"{intervals.Count}", Fixed(intervals.Bias, 2),
                $"{Fixed(intervals.LowerLimit, 1)} to {Fixed(intervals.UpperLimit, 1)}", Fixed(intervals.R, 3),
            ]);
        })]);

    private static bool HasBias(MetricAgreement agreement) => double.IsFinite(agreement.Values.Bias);

    private static Column Number(string title, float percent) => new(title, percent, Look.Number);

    /// <summary>
    /// A difference to three digits, but no finer than the fifth digit of the level that it differs from.
    /// </summary>
    private static string Beside(double difference, double level)
    {
        int decimals = level == 0 ? 4 : Math.Clamp(4 - (int)Math.Floor(Math.Log10(Math.Abs(level))), 0, 7);
        return Wording.Short(Math.Round(Wording.Round(difference, 3), decimals));
    }

    private static Row RowOf(string label, PairedValues values)
    {
        if (double.IsNaN(values.Bias))
        {
            return new Row([label], Withheld(values.Withheld!));
        }

        string Difference(double value) => Beside(value, values.ReferenceMean);
        string[] cells =
        [
            label, $"{values.Count}", Wording.Short(values.ReferenceMean), Difference(values.Bias),
            $"{Difference(values.LowerLimit)} to {Difference(values.UpperLimit)}",
        ];
        return values.Withheld is { } reason ? new Row(cells, Withheld(reason)) : new Row(
        [
            .. cells, Fixed(values.Slope, 3), Difference(values.Intercept), Fixed(values.R, 3),
            Fixed(values.RSquared, 3), Fixed(values.LikelihoodDeviationPercent, 1),
        ]);
    }

    private Column[] Columns(string title) =>
    [
        new(title, 20), Number("n", 6), Number($"{reference} mean", 10), Number("Bias", 8.5f), Number("Limits", 17),
        Number("Slope", 7.5f), Number("Intercept", 9.5f), Number("r", 7), Number("R²", 7), Number("LR %", 7.5f),
    ];
}
