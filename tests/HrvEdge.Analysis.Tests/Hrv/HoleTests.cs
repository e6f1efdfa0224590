namespace HrvEdge.Analysis.Tests.Hrv;

/// <summary>What excluded intervals do to the metrics, against the same series with nothing excluded.</summary>
public class HoleTests(ITestOutputHelper output)
{
    private static readonly string[] Keys =
        ["rmssd_ms", "lf_ms2", "hf_ms2", "lf_hf", "dfa_alpha1", "dfa_alpha2", "apen", "sampen", "rqa_rec_pct",
            "rqa_lmean"];

    [Theory]
    [InlineData(2, 4)]
    [InlineData(2, 8)]
    [InlineData(10, 8)]
    public void Holes_up_to_the_limit_bias_no_metric_by_a_tenth(int holeLength, int percent)
    {
        var random = new Random(percent);
        (HrvResult Whole, HrvResult Holed)[] pairs =
        [
            .. Enumerable.Range(1, 3)
                .SelectMany(n => File.ReadLines(TestData.PathOf($"kubios/series_{n}.txt")).Select(double.Parse)
                    .Chunk(400).SkipLast(1))
                .Select(series => (Series.Measure(series), Series.Measure(Punch(series, holeLength, percent, random)))),
        ];

        Assert.All(Keys, key =>
        {
            double[] errors = [.. pairs.Select(pair => 100 * ((pair.Holed.Metrics[key] / pair.Whole.Metrics[key]) - 1))
                .OfType<double>()];
            double spread = Math.Sqrt(errors.Average(error => Math.Pow(error - errors.Average(), 2)));
            output.WriteLine(
                $"{key}: {errors.Average():+0.0;-0.0} ± {spread:F1} % in {errors.Length} of {pairs.Length}");
            Assert.InRange(errors.Length, pairs.Length / 2, pairs.Length);
            Assert.InRange(errors.Average(), -10, 10);
        });
    }

    [Theory]
    [InlineData("welch")]
    [InlineData("fft")]
    [InlineData("burg")]
    [InlineData("lomb")]
    public void Holes_move_no_power_from_breathing_into_LF(string method)
    {
        double[] series = Series.Following(t => 900 + Series.Wave(50, 0.25, t) + Series.Wave(10, 0.1, t), 300);
        double[] holed = [.. series.Select((ms, j) => j % 29 is 11 or 12 ? -ms : ms)];

        HrvResult result = Series.Measure(holed, $"spectrum={method}");

        result.AssertNear("hf_ms2", 1250, 4);
        result.AssertNear("lf_ms2", 50, 10);
    }

    [Fact]
    public void Past_the_limits_spectra_and_patterns_are_withheld()
    {
        HrvResult result =
            Series.Measure(Series.Lifelike(400).Select((ms, j) => j % 20 == 10 ? Series.Gap : ms), "correct=none");

        Assert.Contains("too much for a spectrum", result.Withheld["hf_ms2"]);
        Assert.All(
            ["sampen", "dfa_alpha1", "rqa_lmax"], key => Assert.Contains("judge patterns", result.Withheld[key]));
        Assert.NotNull(result.Metrics["rmssd_ms"]);
    }

    [Fact]
    public void A_long_gap_costs_only_the_segments_that_it_touches()
    {
        double[] sine = Series.Sine(0.1, seconds: 1500);

        HrvResult result = Series.Measure([.. sine, .. Enumerable.Repeat(Series.Gap, 40), .. sine]);

        result.AssertNear("lf_ms2", 1250, 2);
        Assert.InRange(result.Value("vlf_ms2"), 0, 10);
    }

    /// <summary>Marks runs of intervals as not normal, at random places, until their share is reached.</summary>
    private static double[] Punch(double[] series, int length, int percent, Random random)
    {
        double[] holed = [.. series];
        while (100 * holed.Count(ms => ms < 0) < percent * series.Length)
        {
            foreach (int index in Enumerable.Range(random.Next(1, series.Length - length), length))
            {
                holed[index] = -series[index];
            }
        }

        return holed;
    }
}
