using System.Xml.Linq;
using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Content;
using HrvEdge.Reports.Model;
using HrvEdge.Reports.Pdf;
using ScottPlot;

namespace HrvEdge.Reports.Tests;

public sealed class AnalysisReportTests : IDisposable
{
    private static readonly InputOptions Intervals = new() { Signal = InputSignal.Rr, UnitSeconds = 0.001 };

    private readonly Recordings _made = new();

    public void Dispose() => _made.Dispose();

    [Fact]
    public void A_good_recording_has_every_figure_and_each_metric_with_its_explanation()
    {
        AnalysedRecording recording = _made.Heart(SignalKind.Ecg, 1250);

        XElement page = Recordings.Html(AnalysisReport.Of(recording));

        string[] drawn = [.. page.Descendants("svg").Select(svg => svg.Attribute("aria-label")!.Value)];
        Assert.StartsWith("Waveform", drawn[0]);
        Assert.Equal(
            [
                "Tachogram", "Heart rate", "RMSSD and SDNN", "LF/HF", "Histogram", "Box plot", "Spectrum",
                "Spectrum by each method", "Poincaré plot", "Sequential trend", "Detrended fluctuation",
                "Multiscale entropy", "Recurrence plot",
            ],
            drawn[^13..]);
        Assert.All(MetricTable.All, metric =>
            Assert.Contains(recording.Withheld(metric.Key) ?? metric.Explanation, page.Value));
    }

    [Fact]
    public void The_page_runs_nothing_and_asks_for_nothing()
    {
        XElement page = Recordings.Html(AnalysisReport.Of(_made.Heart(SignalKind.Ppg, 200)));

        Assert.Equal("Pulse rate variability", page.Descendants("h1").Single().Value);
        Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName is "script" or "link" or "iframe");
        XAttribute[] links = [.. page.Descendants().Attributes().Where(link => link.Name.LocalName is "href" or "src")];
        Assert.All(links, link => Assert.Matches("^(#|data:)", link.Value));
        Assert.DoesNotMatch(@"url\((?!#|data:)|@import", page.ToString());
        Assert.Distinct(page.Descendants().Attributes("id").Select(id => id.Value));
    }

    [Fact]
    public void What_is_withheld_shows_its_reason_and_no_figure()
    {
        XElement page = Recordings.Html(AnalysisReport.Of(_made.Heart(SignalKind.Ecg, 40)));

        Assert.Contains("LF/HF withheld: needs 2 min of recording.", page.Value);
        Assert.Contains("Spectrum, Spectrum by each method", page.Value);
        Assert.DoesNotContain(page.Descendants("svg"), svg => svg.Attribute("aria-label")!.Value.Contains("Spectrum"));
    }

    [Theory]
    [InlineData("default", "correct", "spline")]
    [InlineData("kubios", "detrend", "smoothness-priors")]
    [InlineData("chang", "correct", "lipponen-tarvainen")]
    [InlineData("ecglab", "poincare_lag", "3")]
    public void Tiny_constant_and_ragged_series_can_all_be_drawn(string preset, string key, string value)
    {
        var random = new Random(1);
        IEnumerable<double>[] series =
        [
            [800, 810, 790],
            Enumerable.Repeat(1000.0, 320),
            Enumerable.Range(0, 90).Select(i => 800.0 + random.Next(40)),
            Enumerable.Range(0, 400).Select(i => i % 97 == 50 ? 2400.0 : 800 + random.Next(40)),
            Enumerable.Range(0, 300).Select(_ => 400.0 + random.Next(800)),
        ];
        foreach (IEnumerable<double> intervals in series)
        {
            Report report = AnalysisReport.Of(
                _made.Analyse(intervals, Intervals, AnalysisSettings.FromPreset(preset).With(key, value)));
            XElement[] figures = [.. Recordings.Html(report).Descendants("svg")];

            Assert.NotEmpty(figures);
            Assert.All(figures.Descendants("path").Attributes("d"), path =>
                Assert.DoesNotMatch("(?i)nan|inf", path.Value));
        }
    }

    [Fact]
    public void A_flat_line_gives_a_report_that_says_so()
    {
        var options = new InputOptions { Signal = InputSignal.Ecg, RateHz = 250 };
        Report report =
            AnalysisReport.Of(_made.Analyse(Enumerable.Repeat(512.0, 5000), options, AnalysisSettings.Default));
        using var pdf = new MemoryStream();
        PdfDocument.Write(report, pdf);

        Assert.Contains("the signal is flat", Recordings.Html(report).Value);
        Assert.True(pdf.ToArray().AsSpan().StartsWith("%PDF"u8));
    }

    [Fact]
    public void One_plot_can_show_each_figure_in_turn_in_the_dark_theme()
    {
        using var plot = new Plot();
        Report report = AnalysisReport.Of(_made.Heart(SignalKind.Ecg, 320));
        foreach (Figure figure in report.Blocks.OfType<FigureRow>().SelectMany(row => row.Figures))
        {
            figure.DrawOn(plot, Theme.Dark);
            using Image image = plot.GetImage(500, 300);
            byte[,,] rgb = image.GetArrayRGB();

            Assert.Equal(Theme.Dark.Paper, new Color(rgb[0, 0, 0], rgb[0, 0, 1], rgb[0, 0, 2]));
            Assert.NotEmpty(plot.GetPlottables());
            Assert.Distinct(plot.Legend.ManualItems.Select(item => item.LabelText));
        }
    }
}
