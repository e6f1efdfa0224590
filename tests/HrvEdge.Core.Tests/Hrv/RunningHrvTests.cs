using System.Numerics;
using HrvEdge.Core.Hrv;

namespace HrvEdge.Core.Tests.Hrv;

public class RunningHrvTests
{
    [Theory]
    [InlineData(1, 10, false, 1_200_000)]
    [InlineData(2, 60, false, 1_200_000)]
    [InlineData(3, 60, true, 1_200_000)]
    [InlineData(4, 1, false, 1_200_000)]
    [InlineData(5, 900, false, HrvSums.LongestIntervalUs)]
    public void Equals_a_computation_from_scratch_after_every_beat(int seed, int seconds, bool every, int longestUs)
    {
        var random = new Random(seed);
        var running = new RunningHrv(capacity: (seconds * 4) + 2, every);
        var beats = new List<Beat>();
        for (long time = 0; beats.Count < 1500;)
        {
            int interval = random.Next(300_000, longestUs);
            bool gap = beats.Count == 0 || random.Next(40) == 0;
            time += interval;
            beats.Add(BeatAt(time, gap ? 0 : interval, !gap && random.Next(8) > 0));
            long start = time - (seconds * 1_000_000L);
            running.Add(beats[^1]);
            running.StartAt(start);

            double?[] series = [.. beats
                .Where(b => b.TimeUs - b.IntervalUs >= start)
                .Select(b => b.IntervalUs > 0 && (every || b.IsNormalToNormal) ? b.IntervalUs : (double?)null)];
            AssertFigures(series, running.Sums);
        }
    }

    [Fact]
    public void Takes_no_difference_across_a_gap()
    {
        var running = new RunningHrv(10);
        running.Add(BeatAt(800_000, 800_000));
        running.Add(BeatAt(1_610_000, 810_000));
        running.Add(BeatAt(5_000_000, 0, normal: false));
        running.Add(BeatAt(6_000_000, 1_000_000));
        running.Add(BeatAt(7_010_000, 1_010_000));

        Assert.Equal(10_000, running.Sums.RmssdUs);
    }

    [Fact]
    public void A_full_window_drops_its_oldest_interval()
    {
        var running = new RunningHrv(3);
        long time = 0;
        foreach (int interval in (int[])[500_000, 900_000, 800_000, 860_000, 790_000])
        {
            running.Add(BeatAt(time += interval, interval));
        }

        AssertFigures([800_000, 860_000, 790_000], running.Sums);
    }

    [Fact]
    public void A_difference_of_exactly_50_ms_is_not_counted_though_times_are_rounded()
    {
        // 18 samples at 360 Hz are 50 ms.
        var running = new RunningHrv(100);
        for (long i = 0, sample = 0, before = 0; i < 100; i++)
        {
            sample += 290 + (i % 2 * 18);
            long time = (long)Math.Round(sample * 1e6 / 360);
            running.Add(BeatAt(time, (int)(time - before)));
            before = time;
        }

        Assert.Equal((99, 0), (running.Sums.DifferenceCount, running.Sums.Nn50));
    }

    [Fact]
    public void Sums_stay_exact_far_beyond_64_bits()
    {
        var random = new Random(6);
        var moments = new Moments();
        (Int128 sum, Int128 squares) = (0, 0);
        const int Count = 1_000_000;
        for (int i = 0; i < Count; i++)
        {
            long value = random.Next(-(1 << 24), 1 << 26);
            moments.Change(value, 1);
            (sum, squares) = (sum + value, squares + (value * value));
        }

        long variance = (long)((((BigInteger)squares * Count) - (sum * sum)) / Count / (Count - 1));
        Assert.True(squares > ulong.MaxValue);
        Assert.Equal((long)(squares / Count), moments.MeanSquare);
        Assert.InRange(moments.Variance, variance - 1, variance + 1);
    }

    private static Beat BeatAt(long timeUs, int intervalUs, bool normal = true) =>
        new(timeUs, intervalUs, normal ? BeatLabel.Normal : BeatLabel.Ectopic, BeatReason.None, normal);

    /// <summary>The textbook formulas, over a series with null for each break.</summary>
    private static void AssertFigures(double?[] series, HrvSums sums)
    {
        double[] nn = [.. series.OfType<double>()];
        double[] differences = [.. series.Zip(series.Skip(1), (a, b) => b - a).OfType<double>()];
        double[] pairSums = [.. series.Zip(series.Skip(1), (a, b) => b + a).OfType<double>()];
        int nn50 = differences.Count(d => Math.Abs(d) > 50_002);

        Assert.Equal((nn.Length, differences.Length, nn50), (sums.IntervalCount, sums.DifferenceCount, sums.Nn50));
        Assert.Equal(Mean(nn), sums.MeanNnUs, 0.51);
        Assert.Equal(nn.Length == 0 ? 0 : 6e10 / Mean(nn), sums.HeartRateMilliBpm, 1.0);
        Assert.Equal(Deviation(nn), sums.SdnnUs, 0.51);
        Assert.Equal(Math.Sqrt(Mean([.. differences.Select(d => d * d)])), sums.RmssdUs, 0.51);
        Assert.Equal(Deviation(differences), sums.SdsdUs, 0.51);
        Assert.Equal(1e5 * nn50 / Math.Max(1, differences.Length), sums.Pnn50MilliPercent, 0.51);
        Assert.Equal(Deviation(differences) / Math.Sqrt(2), sums.Sd1Us, 0.51);
        Assert.Equal(Deviation(pairSums) / Math.Sqrt(2), sums.Sd2Us, 0.51);
    }

    private static double Mean(double[] values) => values.Length == 0 ? 0 : values.Average();

    private static double Deviation(double[] values)
    {
        double mean = Mean(values);
        return values.Length < 2 ? 0 : Math.Sqrt(values.Sum(v => (v - mean) * (v - mean)) / (values.Length - 1));
    }
}
