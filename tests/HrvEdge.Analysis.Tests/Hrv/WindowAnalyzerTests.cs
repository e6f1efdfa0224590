using HrvEdge.Core;

namespace HrvEdge.Analysis.Tests.Hrv;

public class WindowAnalyzerTests
{
    private readonly List<HrvResult> _windows = [];

    [Theory]
    [InlineData(60, 7, "")]
    [InlineData(20, 45, "")]
    [InlineData(300, 100, "")]
    [InlineData(60, 30, "correct=none")]
    [InlineData(130, 60, "correct=spline detrend=smoothness-priors")]
    [InlineData(130, 60, "correct=lipponen-tarvainen")]
    public void Each_window_equals_the_analysis_of_its_span(int window, int step, string settings)
    {
        var random = new Random(window);
        double[] series =
            [.. Series.Lifelike(900).Select(ms => random.Next(200) switch { 0 => Series.Gap, < 4 => -ms, _ => ms })];
        WindowAnalyzer analyzer = Analyzer(window, step, settings);
        new BeatFanOut(analyzer, new Settled(() => _windows.Add(analyzer.Current()), every: 97)).Feed(series);
        SpanAnalyzer whole = new SpanAnalyzer().Feed(series);

        Assert.Contains(_windows, result => result.Metrics["rmssd_ms"] is not null);
        Assert.All(_windows, result =>
        {
            HrvResult expected = whole.Measure(Series.Settings(settings), result.Start, result.End);
            Assert.Equal(expected.Metrics, result.Metrics);
            Assert.Equal(expected.Withheld, result.Withheld);
            Assert.Equal(expected.Quality.CoveragePercent, result.Quality.CoveragePercent);
        });
    }

    [Fact]
    public void An_interval_belongs_to_a_window_that_holds_both_of_its_beats()
    {
        Analyzer(10, 10).Feed(Enumerable.Repeat(1000.0, 30));

        Assert.Equal([(0, 10, 9), (10, 20, 9), (20, 30, 9)],
            _windows.Select(w => (w.Start.TotalSeconds, w.End.TotalSeconds, w.Value("nn_count"))));
    }

    [Fact]
    public void Windows_during_a_gap_come_out_withheld()
    {
        WindowAnalyzer analyzer = Analyzer(60, 60).Feed(Series.Lifelike(76));
        analyzer.OnState(62_000_000, SignalState.LeadOff);
        analyzer.OnSettled(240_000_000);

        Assert.Equal(4, _windows.Count);
        Assert.NotNull(_windows[0].Metrics["rmssd_ms"]);
        Assert.All(_windows[1..], result =>
        {
            Assert.Equal(SignalState.LeadOff, result.Quality.State);
            Assert.All(result.Metrics.Values, value => Assert.Null(value));
            Assert.Equal(result.Metrics.Keys, result.Withheld.Keys);
        });
    }

    [Fact]
    public void Heart_rate_shows_within_five_seconds_and_variability_within_ten()
    {
        HrvResult early = Analyzer(60, 5).Feed(Series.Lifelike(6)).Current();
        HrvResult later = Analyzer(60, 5).Feed(Series.Lifelike(12)).Current();

        early.AssertNear("mean_hr_bpm", 75, 5);
        Assert.Equal("needs 10 s of recording", early.Withheld["rmssd_ms"]);
        Assert.True(later.Value("rmssd_ms") > 0 && later.Value("sdnn_ms") > 0);
    }

    [Fact]
    public void Memory_does_not_grow_with_the_recording()
    {
        WindowAnalyzer analyzer = Analyzer(60, 3600);
        int most = 0;
        new BeatFanOut(analyzer, new Settled(() => most = Math.Max(most, analyzer.Held), every: 1))
            .Feed(Series.Lifelike(50_000));

        Assert.InRange(most, 75, 200);
    }

    [Fact]
    public void Intervals_too_many_for_the_running_sums_are_all_counted()
    {
        Analyzer(10, 10, "correct=none").Feed(Enumerable.Repeat(100.0, 100));

        Assert.Equal(99, _windows.Single().Value("nn_count"));
    }

    private WindowAnalyzer Analyzer(int window, int step, string settings = "") =>
        new(TimeSpan.FromSeconds(window), TimeSpan.FromSeconds(step), Series.Settings(settings), _windows.Add);

    private sealed class Settled(Action action, int every) : IBeatSink
    {
        private int _calls;

        public void OnBeat(Beat beat)
        {
        }

        public void OnState(long timeUs, SignalState state)
        {
        }

        public void OnSettled(long timeUs)
        {
            if (++_calls % every == 0)
            {
                action();
            }
        }
    }
}
