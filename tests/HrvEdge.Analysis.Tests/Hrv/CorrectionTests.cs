using HrvEdge.Analysis.Intervals;

namespace HrvEdge.Analysis.Tests.Hrv;

public class CorrectionTests
{
    private static readonly double[] Clean =
        [.. Enumerable.Range(0, 200)
            .Select(j => Math.Round(800 + Series.Wave(30, 1 / 4.7, j) + Series.Wave(20, 1 / 13.0, j)))];

    private static readonly Dictionary<string, double[]> Spoiled = new()
    {
        ["clean"] = Clean,
        ["missed"] = [.. Clean[..100], -(Clean[100] + Clean[101]), .. Clean[102..]],
        ["extra"] = [.. Clean[..100], -300, -(Clean[100] - 300), .. Clean[101..]],
        ["ectopic"] = [.. Clean[..100], -(Clean[100] - 250), -(Clean[101] + 250), .. Clean[102..]],
        ["long"] = [.. Clean[..100], -(Clean[100] + 400), .. Clean[101..]],
    };

    public static MatrixTheoryData<string, string> Repairs =>
        new(["missed", "extra", "ectopic"], ["replace", "spline", "lipponen-tarvainen"]);

    [Theory]
    [InlineData("clean", "")]
    [InlineData("missed", "100 missed_beat, 101 long_or_short")]
    [InlineData("extra", "100 extra_beat, 101 long_or_short")]
    [InlineData("ectopic", "100 long_or_short, 101 ectopic, 102 long_or_short")]
    [InlineData("long", "100 long_or_short")]
    public void Lipponen_and_Tarvainen_classify_the_worked_cases(string series, string flags)
    {
        string?[] classes = LipponenTarvainen.Classify([.. Spoiled[series].Select(Math.Abs)]);

        Assert.Equal(flags,
            string.Join(", ", classes.Index().Where(c => c.Item is not null).Select(c => $"{c.Index} {c.Item}")));
    }

    [Theory]
    [MemberData(nameof(Repairs))]
    public void A_repair_gives_back_the_clean_figures_and_lists_all_that_it_changed(string series, string method)
    {
        SpanAnalysis span = Series.Analyze(Spoiled[series], $"correct={method}");
        HrvResult result = span.Measure();
        IReadOnlyList<IntervalChange> changes = span.Corrected.Changes;

        Assert.Equal((200, 199), (span.Sums.IntervalCount, span.Sums.DifferenceCount));
        result.AssertNear("mean_nn_ms", 800.545, 0.1);
        result.AssertNear("sdnn_ms", 25.643, 2);
        result.AssertNear("rmssd_ms", 27.113, 2);
        Assert.Equal(
            Spoiled[series].Select(Math.Abs).Concat(changes.Select(change => change.UsedMs).OfType<double>()).Order(),
            span.Series.Ms.Concat(changes.Select(change => change.MeasuredMs).OfType<double>()).Order());
    }

    [Fact]
    public void Exclusion_lists_each_interval_and_none_keeps_them()
    {
        double[] series = [800, 810, -500, -1100, 820];

        Assert.Equal(
            [new(2.11, ChangeAction.Excluded, 500, null, "premature"),
                new(3.21, ChangeAction.Excluded, 1100, null, "premature")],
            Series.Analyze(series).Corrected.Changes);
        Assert.Equal([800, 810, 500, 1100, 820], Series.Analyze(series, "correct=none").Series.Ms);
    }

    [Fact]
    public void Replacement_takes_the_mean_of_the_neighbours_and_a_spline_follows_the_curve()
    {
        double[] series =
            [.. Enumerable.Range(0, 21).Select(j => (j == 10 ? -1 : 1) * (800.0 + (2 * (j - 10) * (j - 10))))];

        Assert.Equal(802, Series.Analyze(series, "correct=replace").Series.Ms[10]);
        Assert.Equal(800, Series.Analyze(series, "correct=spline").Series.Ms[10], 0.05);
    }

    [Fact]
    public void Faults_at_an_edge_beside_a_gap_or_in_a_long_run_are_not_invented()
    {
        double[] series =
            [-500, .. Clean[..20], -500, Series.Gap, -500, .. Clean[..20], .. Enumerable.Repeat(-900, 8), 800, -500];

        SpanAnalysis span = Series.Analyze(series, "correct=spline");

        Assert.Equal(
            Enumerable.Repeat(ChangeAction.Excluded, 12), span.Corrected.Changes.Select(change => change.Action));
        Assert.Equal(38, span.Sums.DifferenceCount);
    }

    [Fact]
    public void Correction_ends_on_alternating_intervals_and_withholds_variability()
    {
        SpanAnalysis span = Series.Analyze(
            Enumerable.Range(0, 400).Select(j => j % 2 == 0 ? 550.0 : 1050), "correct=lipponen-tarvainen");

        Assert.Contains("changed over 10 %", span.Corrected.Doubt);
        Assert.Null(span.Measure().Metrics["sdnn_ms"]);
    }

    [Fact]
    public void Constant_intervals_need_no_correction_and_have_no_variability()
    {
        SpanAnalysis span = Series.Analyze(Enumerable.Repeat(800.0, 400), "correct=lipponen-tarvainen");
        HrvResult result = span.Measure();

        Assert.Empty(span.Corrected.Changes);
        Assert.Equal((75, 0, 0), (result.Value("mean_hr_bpm"), result.Value("rmssd_ms"), result.Value("lf_ms2")));
        Assert.All(
            ["lf_hf", "sampen", "dfa_alpha1", "stress_index", "rqa_rec_pct", "sd1_sd2", "hf_peak_hz"],
            key => Assert.Contains("vary too little", result.Withheld[key]));
    }
}
