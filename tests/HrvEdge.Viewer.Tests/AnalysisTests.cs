using System.Xml.Linq;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Headless.XUnit;
using Avalonia.Input;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Settings;
using HrvEdge.Viewer.Plots;
using HrvEdge.Viewer.Results;
using HrvEdge.Viewer.Shell;
using SkiaSharp;

namespace HrvEdge.Viewer.Tests;

public sealed class AnalysisTests
{
    private static readonly string Heart = Recordings.Heart(320);

    [AvaloniaFact]
    public async Task The_tabs_draw_their_figures_and_between_them_offer_every_metric_and_setting()
    {
        await using OpenWindow open = await Recordings.OpenAsync("heart.csv", Heart);
        open.Click("Analysis");
        (string Tab, string[] Figures)[] tabs =
        [
            ("Time", ["Tachogram", "Histogram", "Box plot"]),
            ("Trends", ["Heart rate", "RMSSD and SDNN", "LF/HF"]),
            ("Frequency", ["Spectrum", "Spectrum by each method"]),
            ("Poincaré", ["Poincaré plot"]),
            ("Sequential trend", ["Sequential trend"]),
            ("DFA", ["Detrended fluctuation"]),
            ("Entropy", ["Multiscale entropy"]),
            ("Recurrence", ["Recurrence plot"]),
            ("ECG against PPG", ["Intervals", "Intervals: Bland-Altman", "Pulse arrival time"]),
        ];
        List<string> tips = [];
        foreach ((string tab, string[] figures) in tabs)
        {
            open.Click(tab);
            await open.DrawsAsync(figures);
            tips.AddRange(open.Visible<Control>().Select(ToolTip.GetTip).OfType<string>());
        }

        // The simulated pulse peaks 300 ms after the R wave.
        Assert.InRange(double.Parse(open.Tile("Pulse arrival"), null), 270, 330);
        Assert.All(MetricTable.All, metric => Assert.Contains(tips, tip => tip.Contains(metric.Explanation)));
        Assert.Equal(
            ["detrend_order", "detrend_lambda"],
            SettingTable.All.Where(setting => !tips.Contains($"{setting.Key}: {setting.Takes}")).Select(s => s.Key));
    }

    [AvaloniaFact]
    public async Task Settings_change_the_results_and_a_wrong_one_is_explained()
    {
        await using OpenWindow open = await Recordings.OpenAsync("heart.csv", Heart);
        open.Press(PhysicalKey.Digit4, RawInputModifiers.Control);
        open.Click("Frequency");
        open.Click("Log-log");
        await Wait.Until(() => open.Visible<FigureView>().Count() == 2);
        await open.DrawsAsync("Spectrum", "Spectrum by each method");
        Assert.Equal(Math.Log10(0.4), open.Visible<FigureView>().Last().Limits.Right, 6);

        // The heart has equal waves at 0.1 and 0.25 Hz, so moving the edge past the second empties HF.
        Assert.InRange(double.Parse(open.Tile("LF/HF"), null), 0.8, 1.4);
        open.Choose("Method", "lomb");
        await open.ShowsAsync("By the Lomb method");
        SettingField edge = open.Model.Files.Analysis!.OwnFields.Single(field => field.Setting.Key == "lf_hz");
        open.Named<TextBox>(edge.Label).BringIntoView();
        open.Type(edge.Label, "0.3");
        await Wait.Until(() => double.Parse(open.Tile("LF/HF"), null) > 20);
        open.Type(edge.Label, "0.5");
        await open.ShowsAsync("must rise in that order");
        open.Click("Reset");

        await open.ShowsAsync("By the Welch method");
        Assert.Equal("0.15", open.Named<TextBox>(edge.Label).Text);
    }

    [AvaloniaFact]
    public async Task Figures_intervals_and_reports_are_saved_with_the_edits_as_they_stand()
    {
        await using OpenWindow open = await Recordings.OpenAsync("rr.txt", Recordings.Intervals);
        open.Drag(await open.PointAtAsync(30.1), await open.PointAtAsync(50.1), RawInputModifiers.Shift);
        open.Press(PhysicalKey.X);
        void SaveFigure() => open.Click(open.Visible<SaveFigureButton>().First());

        string[] intervals = File.ReadAllLines(await open.ExportAsync("Intervals as text", "out.txt"));
        Assert.Equal(["790.000", "810.000"], intervals.Select(line => line.Split('\t')[1]).Distinct());
        Assert.Contains("1 span excluded", File.ReadAllText(await open.ExportAsync("Report as HTML", "out.html")));
        Assert.StartsWith("%PDF-", File.ReadAllText(await open.ExportAsync("Report as PDF", "out.pdf")));
        Assert.Contains(",rmssd_ms,", File.ReadAllText(await open.ExportAsync("Metrics as CSV", "out.csv")));
        Assert.Contains("Excluded", XElement.Load(await open.SaveAsync("out.svg", SaveFigure)).Value);
        using var png = SKBitmap.Decode(await open.SaveAsync("out.png", SaveFigure));
        Assert.Contains(SKColor.Parse("#0B7A75"), png.Pixels);

        open.Picked = open.Folder.PathOf("rr.txt");
        open.Click("Export");
        open.Click("Metrics as CSV…");
        await open.ShowsAsync("is the open recording");
        Assert.Equal(Recordings.Intervals, File.ReadAllText(open.Picked));
    }

    [AvaloniaFact]
    public async Task Long_work_shows_its_progress_and_can_be_cancelled_though_it_does_not_stop()
    {
        await using var open = new OpenWindow();
        using var stuck = new ManualResetEventSlim();
        var job = new Job("Opening slowly");
        Task<string?> work = open.Model.Feedback.RunAsync(job, () =>
        {
            job.Report(0.4);
            stuck.Wait();
            return "done";
        });

        open.Time.Advance(TimeSpan.FromSeconds(1));
        await Wait.Until(() => open.Visible<ProgressBar>().Any(bar => bar.Value == 40));
        open.Click("Cancel");

        Assert.Null(await work);
        Assert.Empty(open.Visible<ProgressBar>());
        stuck.Set();
    }

    [AvaloniaFact]
    public async Task The_theme_is_remembered_and_repaints_the_figures_at_the_screens_density()
    {
        await using OpenWindow open = await Recordings.OpenAsync("rr.txt", Recordings.Intervals);
        async Task<double> LightShareAsync()
        {
            await open.DrawsAsync("Intervals", "Whole recording");
            using SKBitmap screen = open.Screenshot();
            return screen.Pixels.Average(pixel => pixel.Green > 128 ? 1 : 0);
        }

        Assert.InRange(await LightShareAsync(), 0.95, 1);
        open.Click(open.Named<Button>("Light or dark"));
        open.Window.SetRenderScaling(2);

        Assert.InRange(await LightShareAsync(), 0, 0.05);
        Assert.True(new PreferenceFile(open.Folder.PathOf("viewer.json")).Current.Dark);
    }

    [AvaloniaFact]
    public async Task A_figure_zooms_under_the_wheel_and_back_on_a_double_click()
    {
        await using OpenWindow open = await Recordings.OpenAsync("rr.txt", Recordings.Intervals);
        open.Click("Analysis");
        await open.DrawsAsync("Tachogram", "Histogram", "Box plot");
        FigureView view = open.Visible<FigureView>().First();
        Point middle = view.TranslatePoint(view.Area.Center, open.Window)!.Value;

        open.Window.MouseWheel(middle, new Vector(0, 1));
        await open.DrawsAsync("Tachogram", "Histogram", "Box plot");
        Assert.Equal(12, view.Limits.Left, 0.2);
        open.Click(middle);
        open.Click(middle);
        await open.DrawsAsync("Tachogram", "Histogram", "Box plot");

        Assert.Equal(0, view.Limits.Left);
    }
}
