using HrvEdge.Analysis.Agreement;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Model;
using ScottPlot;

namespace HrvEdge.Reports.Figures;

/// <summary>The figures of a comparison between two sides, which go by these names.</summary>
internal sealed class AgreementFigures(string reference, string other)
{
    public Figure Scatter(string subject, string unit, PairedValues values) => new(
        subject, "", double.IsNaN(values.Bias) ? values.Withheld : null, chart =>
        {
            CoordinateRange range = Chart.Around(values.Reference.Concat(values.Other));
            chart.Straight(range, 0, 1, chart.Theme.Muted, "Equal", dashed: true);
            chart.Cloud(values.Reference, values.Other);
            if (values.Withheld is null)
            {
                chart.Straight(range, values.Intercept, values.Slope, chart.Theme.Fit,
                    $"Regression, r = {Phrases.Fixed(values.R, 3)}");
            }

            chart.X(Phrases.WithUnit(reference, unit), range);
            chart.Y(Phrases.WithUnit(other, unit), range);
        });

    public Figure BlandAltman(string subject, string unit, PairedValues values) => new(
        $"{subject}: Bland-Altman", "", double.IsNaN(values.Bias) ? values.Withheld : null, chart =>
        {
            double[] means = [.. values.Reference.Zip(values.Other, (first, second) => (first + second) / 2)];
            double[] differences = values.Differences();
            CoordinateRange range = Chart.Around(means);
            static string Short(double value) => Wording.Short(Wording.Round(value, 3));

            chart.Cloud(means, differences);
            chart.Straight(range, values.Bias, 0, chart.Theme.Fit, "Bias");
            chart.Straight(range, values.LowerLimit, 0, chart.Theme.Danger, dashed: true);
            chart.Straight(range, values.UpperLimit, 0, chart.Theme.Danger,
                $"Limits {Short(values.LowerLimit)} to {Short(values.UpperLimit)}", dashed: true);
            chart.X(Phrases.WithUnit("Mean of both", unit), range);
            chart.Y(Phrases.WithUnit($"{other} − {reference}", unit),
                Chart.Around([0, values.LowerLimit, values.UpperLimit, .. differences]));
        });

    public Figure Delay(string title, PairedBeats beats) => new(
        title, $"From each normal beat of {reference} to the same beat of {other}.", beats.DelayWithheld, chart =>
        {
            chart.Cloud(beats.TimesS, beats.DelaysMs);
            chart.X(TimeFigures.TimeLabel, Chart.Around(beats.TimesS), Scale.Time);
            chart.Y("Delay (ms)", Chart.Around(beats.DelaysMs));
        });
}
