using HrvEdge.Analysis.Nonlinear;
using HrvEdge.Analysis.Settings;

namespace HrvEdge.Analysis.Tests.Hrv;

public class SpanAnalysisTests
{
    [Fact]
    public void No_difference_is_taken_between_intervals_that_were_never_adjacent()
    {
        double[] before = [.. Enumerable.Range(0, 60).Select(j => 800.0 + (j % 2 * 10))];
        double[] series = [.. before, Series.Gap, .. before.Select(ms => ms + 200), -600, -1400, .. before];

        HrvResult result = Series.Measure(series);

        Assert.Equal((10, 0, 0), (result.Value("rmssd_ms"), result.Value("nn20"), result.Value("trend_up_up_pct")));
        Assert.Equal(0, result.Value("dc_ms"));
        result.AssertNear("sd1_ms", 10 / Math.Sqrt(2), 0.5);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(1, "mean_hr_bpm")]
    [InlineData(3, "mean_hr_bpm rmssd_ms sdnn_ms")]
    [InlineData(11, "mean_hr_bpm rmssd_ms sdnn_ms sd1_ms")]
    public void A_short_series_gives_what_can_be_computed_and_a_reason_for_the_rest(int count, string given)
    {
        HrvResult result = Series.Measure(Series.Lifelike(count), "correct=none");

        Assert.All(given.Split(' ', StringSplitOptions.RemoveEmptyEntries), key => result.Value(key));
        Assert.Equal("needs 2 min of recording", result.Withheld["dfa_alpha1"]);
        AssertValueOrReason(result);
    }

    [Fact]
    public void Any_series_under_any_settings_gives_each_metric_a_value_or_a_reason()
    {
        var random = new Random(1);
        string[] values =
            ["0", "0.01", "0.05", "1", "2", "3", "5", "8", "10", "20", "30", "64", "90", "100", "300", "3600"];
        for (int trial = 0; trial < 250; trial++)
        {
            AnalysisSettings settings = AnalysisSettings.Default;
            foreach (Setting setting in SettingTable.All.Where(s => !s.IsNumber || random.Next(3) == 0))
            {
                string[] choices = setting.IsNumber ? values : setting.Takes.Replace(" or ", ", ").Split(", ");
                settings = Valid(setting.TryChange(settings, Any(choices))) ?? settings;
            }

            (int mean, int spread) = Any((800, 0), (800, 60), (800, 60), (800, 799), (3, 2), (9000, 8900));
            int faultEvery = Any(3, 30, 1000);
            IEnumerable<double> series = Enumerable.Range(0, Any(0, 1, 2, 3, 4, 11, 25, 80, 160, 400))
                .Select(_ => mean + random.Next(-spread, spread + 1))
                .Select(ms => random.Next(faultEvery) switch { 0 => -ms, 1 => Series.Gap, _ => ms });

            AssertValueOrReason(new SpanAnalyzer().Feed(series).Measure(settings));
        }

        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }

    [Fact]
    public void A_step_in_the_mean_or_the_spread_is_not_stationary()
    {
        double[] steady = Series.Lifelike(400);

        Assert.Equal(1, Series.Measure(steady).Value("stationary"));
        Assert.Equal(0, Series.Measure(steady.Select((ms, j) => j < 200 ? ms : ms + 100)).Value("stationary"));
        Assert.Equal(
            0, Series.Measure(steady.Select((ms, j) => j < 200 ? ms : 800 + ((ms - 800) / 4))).Value("stationary"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_triangle_sampled_at_128_Hz_keeps_its_shape_when_rounded(int decimals)
    {
        // The sum of two dice of 20 faces: 400 intervals, 20 in the fullest bin, and feet 40 bins apart.
        HrvResult result = Series.Measure(
            Enumerable.Range(0, 400).Select(j => Math.Round((90 + (j / 20) + (j % 20)) * 1000 / 128.0, decimals)));

        Assert.Equal((20, 312.5), (result.Value("triangular_index"), result.Value("tinn_ms")));
    }

    [Fact]
    public void Poincare_slices_hold_what_follows_each_level()
    {
        // The next interval is always 3 ms longer, and the slice at the median spans 45 % to 55 % of 700 to 1000.
        var plot = Poincare.Of(Series.Analyze(Enumerable.Range(0, 102).Select(j => 700.0 + (3 * j))));

        Assert.Equal([730, 775, 850, 925, 970], plot.Slices().Select(slice => Math.Round(slice.AtMs)));
        Assert.Equal(new PoincareSlice(50, 850, 11, 853, 9.95, 838, 868),
            plot.Slices()[2] with { SdMs = Math.Round(plot.Slices()[2].SdMs, 2) });
    }

    [Fact]
    public void The_recurrence_plot_is_bounded_and_shows_a_period()
    {
        double[] cycle = [700, 900, 760, 950, 650];

        bool[,] plot = Recurrence.Plot(
            Series.Analyze(Enumerable.Range(0, 3000).Select(j => cycle[j % 5]), "rqa_tolerance=0.5")).Recurs;

        Assert.Equal(
            Enumerable.Range(0, 500 * 500).Select(cell => ((cell / 500) - (cell % 500)) % 5 == 0), plot.Cast<bool>());
    }

    [Fact]
    public void A_trend_has_a_result_for_each_whole_window()
    {
        SpanAnalyzer beats = new SpanAnalyzer().Feed(Series.Following(t => t < 300 ? 1000 : 750, 700));

        IEnumerable<HrvResult> trend = beats.Trend(beats.Analyze(AnalysisSettings.Default), TimeSpan.FromMinutes(5));

        Assert.Equal([60, 80], trend.Select(result => Math.Round(result.Value("mean_hr_bpm"))));
    }

    [Fact]
    public void The_manual_has_every_metric_and_setting()
    {
        static string Page(string name) => File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "docs", name));

        Assert.All(MetricTable.All, metric => Assert.Contains($"`{metric.Key}`", Page("metrics.md")));
        Assert.All(SettingTable.All, setting => Assert.Contains($"`{setting.Key}`", Page("analysis.md")));
    }

    private static AnalysisSettings? Valid(AnalysisSettings? settings) =>
        Record.Exception(() => settings?.Checked()) is null ? settings : null;

    private static void AssertValueOrReason(HrvResult result)
    {
        Assert.Equal(MetricTable.All.Select(metric => metric.Key), result.Metrics.Keys);
        Assert.All(result.Metrics, metric => Assert.NotEqual(
            metric.Value is double value && double.IsFinite(value), result.Withheld.ContainsKey(metric.Key)));
    }
}
