using HrvEdge.Analysis.Intervals;

namespace HrvEdge.Analysis.Tests.Hrv;

public class SpectrumTests
{
    private const double SinePower = 50 * 50 / 2;

    public static MatrixTheoryData<string, string, double> Methods => new(
        ["welch", "fft", "burg", "lomb"],
        ["", "integration=simpson", "spectrum_of=rate", "detrend=linear", "resample_hz=7 points_per_hz=300"],
        [0.1, 0.0837]);

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_sine_of_50_ms_gives_1250_by_every_method(string method, string settings, double hertz)
    {
        HrvResult result = Series.Measure(Series.Sine(hertz), $"spectrum={method} {settings}");

        result.AssertNear("lf_ms2", SinePower, 2);
        Assert.Equal(hertz, result.Value("lf_peak_hz"), 0.004);
        Assert.InRange(result.Value("hf_ms2"), 0, 15);
    }

    [Theory]
    [InlineData("linear", 4)]
    [InlineData("berger", 2)]
    public void Straight_lines_and_held_values_damp_a_sine_by_a_power_of_sinc(string method, int exponent)
    {
        double sinc = Math.Sin(Math.PI * 0.2) / (Math.PI * 0.2);

        Series.Measure(Series.Sine(0.2), $"resample={method}")
            .AssertNear("hf_ms2", SinePower * Math.Pow(sinc, exponent), 2);
    }

    [Fact]
    public void Bands_can_be_moved()
    {
        HrvResult result = Series.Measure(Series.Sine(0.6, meanMs: 400), "lf_hz=0.24 hf_hz=1.04");

        result.AssertNear("hf_ms2", SinePower, 4);
    }

    [Theory]
    [InlineData("welch")]
    [InlineData("fft")]
    [InlineData("burg")]
    [InlineData("lomb")]
    public void A_large_slow_wave_is_ULF_and_does_not_leak_into_the_other_bands(string method)
    {
        double[] series = Series.Following(
            t => 900 + Series.Wave(150, 1 / 2000.0, t) + Series.Wave(30, 0.01, t) + Series.Wave(20, 0.1, t), 8000);

        HrvResult result = Series.Measure(series, $"spectrum={method}");

        result.AssertNear("ulf_ms2", 150 * 150 / 2, 1);
        result.AssertNear("ulf_peak_hz", 1 / 2000.0, 13);
        result.AssertNear("ulf_pct", 100.0 * 150 * 150 / ((150 * 150) + (30 * 30) + (20 * 20)), 1);
        result.AssertNear("vlf_ms2", 30 * 30 / 2, 5);
        result.AssertNear("lf_ms2", 20 * 20 / 2, 5);
    }

    [Fact]
    public void The_end_of_a_span_counts_unless_the_remainder_is_dropped()
    {
        double[] series = Series.Following(t => 1000 + (t > 310 ? Series.Wave(50, 0.1, t) : 0), 440);

        Assert.InRange(Series.Measure(series).Value("lf_ms2"), 100, 600);
        Assert.InRange(Series.Measure(series, "remainder=drop").Value("lf_ms2"), 0, 1);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(20)]
    public void Breathing_rate_is_that_of_the_wave(double perMinute) =>
        Series.Measure(Series.Sine(perMinute / 60, seconds: 60)).AssertNear("breathing_per_min", perMinute, 2);

    [Fact]
    public void Noise_and_the_harmonic_of_slow_breathing_give_no_breathing_rate()
    {
        var random = new Random(1);
        double[] noise = [.. Enumerable.Range(0, 400).Select(_ => random.Next(760, 840) * 1.0)];
        double[] slow = Series.Following(t => 900 + Series.Wave(100, 0.1, t) + Series.Wave(20, 0.2, t), 300);

        Assert.Contains("no clear breathing peak", Series.Measure(noise).Withheld["breathing_per_min"]);
        Assert.Contains("no clear breathing peak", Series.Measure(slow).Withheld["breathing_per_min"]);
    }

    [Theory]
    [InlineData(0.02, 0.196)]
    [InlineData(0.04, 0.796)]
    [InlineData(0.1, 0.993)]
    public void Smoothness_priors_have_the_gain_of_their_formula(double hertz, double gain)
    {
        double[] wave = [.. Enumerable.Range(0, 4000).Select(i => i + Series.Wave(1, hertz, i / 4.0))];

        double[] trend = Detrender.Smooth(wave, 500);

        Assert.Equal(gain, wave.Zip(trend, (value, slow) => value - slow).Take(1000..3000).Max(), 0.001);
    }
}
