using HrvEdge.Core.Filters;
using HrvEdge.Core.Labelling;

namespace HrvEdge.Core.Tests.Filters;

public class FilterTests
{
    [Theory]
    [InlineData(100, 30, 10)]
    [InlineData(360, 30, 30)]
    [InlineData(1000, 16, 50)]
    [InlineData(2000, 0.5, 0.5)]
    [InlineData(2000, 0.5, 2)]
    public void Butterworth_gains_follow_the_formula(int hertz, double corner, double tone)
    {
        double ratio = Math.Tan(Math.PI * tone / hertz) / Math.Tan(Math.PI * corner / hertz);
        double lowPass = 1 / Math.Sqrt(1 + Math.Pow(ratio, 4));
        SampleRate rate = SampleRate.FromHertz(hertz);

        Assert.Equal(lowPass, Gain(Biquad.LowPass(rate, corner), hertz, tone), 0.002);
        Assert.Equal(lowPass * ratio * ratio, Gain(Biquad.HighPass(rate, corner), hertz, tone), 0.002);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1 << 30)]
    public void A_very_low_corner_settles_on_a_constant(int level)
    {
        SampleRate rate = SampleRate.FromHertz(2000);
        Biquad low = Biquad.LowPass(rate, 0.5), high = Biquad.HighPass(rate, 0.5);
        (int Low, int High)[] output =
            [.. Enumerable.Range(0, 60_000).Select(_ => (low.Push(level), high.Push(level)))];

        Assert.Equal(level, output[^8000..].Average(pair => (double)pair.Low), 2.0);
        Assert.Equal(0, output[^8000..].Average(pair => (double)pair.High), 2.0);
    }

    [Theory]
    [InlineData(100_000)]
    [InlineData(513_625)]
    [InlineData(2_000_000)]
    public void The_resampler_keeps_time_to_the_end_of_a_long_signal(int millihertz)
    {
        static double Wave(double seconds) => 1e6 * Math.Sin(Math.Tau * 2 * seconds);
        var resampler =
            new Resampler(SampleRate.FromMillihertz(millihertz), SampleRate.FromHertz(150), 40, millihertz / 5);
        int[] input = [.. Enumerable.Range(0, millihertz / 5).Select(i => (int)Wave(i * 1000.0 / millihertz))];
        int[] output = new int[resampler.MostOutputs(input.Length)];
        int count = resampler.Convert(input, input.Length, 0, output);

        Assert.InRange(count, 29_998, 30_000);
        Assert.All(Enumerable.Range(count - 150, 150), i =>
            Assert.Equal(Wave((i / 150.0) - (resampler.DelayUs / 1e6)), output[i], 3000.0));
    }

    [Fact]
    public void Moving_windows_equal_a_recount()
    {
        var random = new Random(1);
        var sum = new MovingSum(17);
        var recent = new RecentValues(9);
        var values = new List<int>();
        for (int i = 0; i < 500; i++)
        {
            values.Add(random.Next(-20, 20));
            recent.Push(values[^1]);
            int[] sorted = [.. values.TakeLast(9).Order()];

            Assert.Equal(values.TakeLast(17).Sum(), sum.Push(values[^1]));
            Assert.Equal((sorted[0], sorted[sorted.Length / 2], sorted[^1]), (recent.Percentile(0), recent.Percentile(
                50), recent.Percentile(100)));
        }
    }

    [Fact]
    public void Integer_roots_and_logarithms_match_the_real_ones()
    {
        var random = new Random(2);
        for (int i = 0; i < 5000; i++)
        {
            long value = 1 + (random.NextInt64(long.MaxValue - 1) >> random.Next(63));
            Int128 root = IntegerMath.Sqrt(value);

            Assert.True(root * root <= value && (root + 1) * (root + 1) > value);
            Assert.Equal(256 * Math.Log2(value), IntegerMath.Log2(value), 5.0);
            Assert.Equal((long)root - 1, IntegerMath.Sqrt((long)(root * root) - 1));

            int logarithm = random.Next(1, 32 * 256);
            Assert.True(IntegerMath.Log2(IntegerMath.UnderLog2(logarithm)) < logarithm);
        }
    }

    [Fact]
    public void Ten_years_of_samples_keep_exact_time() =>
        Assert.Equal(315_360_000_000_000, SampleRate.FromMillihertz(1_999_500).TimeUs(630_562_320_000));

    private static double Gain(Biquad filter, int hertz, double tone)
    {
        const double Amplitude = 1e7;
        double[] output = [.. Enumerable.Range(0, 40 * hertz).Select(
            i => (double)filter.Push((int)(Amplitude * Math.Sin(Math.Tau * tone * i / hertz))))];
        return Math.Sqrt(2 * output[(20 * hertz)..].Average(value => value * value)) / Amplitude;
    }
}
