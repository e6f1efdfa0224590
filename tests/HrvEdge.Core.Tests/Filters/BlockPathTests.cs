using HrvEdge.Core.Filters;

namespace HrvEdge.Core.Tests.Filters;

/// <summary>The paths that take several values at once give exactly what their definitions do.</summary>
public class BlockPathTests
{
    public static TheoryData<int> Lengths => [1, 2, 3, 4, 5, 7, 8, 25, 29, 80];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Range_and_centring_cover_the_first_values_only(int count)
    {
        var random = new Random(count);
        foreach (int origin in new[] { 0, 1234, int.MinValue, int.MaxValue })
        {
            int[] values = [.. Enumerable.Range(0, count + 3).Select(
                _ => random.Next(int.MinValue, int.MaxValue) >> random.Next(20))];
            int[] centred =
                [.. values.Select((v, i) => i < count ? (int)Math.Clamp((long)v - origin, -1 << 24, 1 << 24) : v)];

            Lanes.Range(values, count, out int low, out int high);
            Assert.Equal((values[..count].Min(), values[..count].Max()), (low, high));

            Lanes.Centre(values, count, origin, 1 << 24);
            Assert.Equal(centred, values);
        }
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Correlation_keeps_all_64_bits(int length)
    {
        var random = new Random(length);
        int[] weights = [.. Enumerable.Range(0, length).Select(_ => random.Next(-1 << 14, 1 << 14))];
        int[] values = [.. Enumerable.Range(0, length + 12).Select(_ => random.Next(-1 << 28, 1 << 28))];
        long[] products = new long[13];

        Lanes.Correlate(weights, values, products);

        Assert.Equal(
            Enumerable.Range(0, 13).Select(lag => weights.Select((w, i) => (long)w * values[lag + i]).Sum()), products);
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void A_sum_cuts_each_value_off_and_keeps_all_64_bits(int count)
    {
        var random = new Random(count);
        int[] values = [.. Enumerable.Range(0, count + 3).Select(_ => random.Next())];

        Assert.Equal(values[..count].Sum(value => Math.Min(value, 1L << 30)), Lanes.SumUpTo(values, count, 1 << 30));
    }

    [Fact]
    public void Peaks_are_found_across_ties_and_the_end_of_the_ring()
    {
        var random = new Random(1);
        int[] values = [.. Enumerable.Range(0, 3000).Select(_ => random.Next(-6, 6))];
        var history = new SampleHistory(64);
        var found = new List<int>();
        for (long cursor = 4; history.Count < values.Length - 30;)
        {
            Array.ForEach(values.AsSpan((int)history.Count, random.Next(9, 30)).ToArray(), history.Push);
            long end = history.Count - 4;
            for (; (cursor = history.NextPeak(cursor, end, floor: 3)) < end; cursor++)
            {
                found.Add((int)cursor);
            }

            cursor = end;
        }

        Assert.Equal(
            Enumerable.Range(4, (int)history.Count - 8).Where(i =>
                values[i] > 3 && values[i] > values[(i - 4)..i].Max() && values[i] >= values[(i + 1)..(i + 5)].Max()),
            found);
    }

    [Fact]
    public void A_biquad_filters_blocks_as_it_does_single_samples()
    {
        var random = new Random(2);
        Biquad single = Biquad.LowPass(SampleRate.FromHertz(360), 40);
        Biquad block = Biquad.LowPass(SampleRate.FromHertz(360), 40);
        for (int count = 0; count < 40; count++)
        {
            int[] samples = [.. Enumerable.Range(0, count).Select(_ => random.Next(-1 << 24, 1 << 24))], output =
                new int[count];
            block.Filter(samples, count, 2, output);
            Assert.Equal(Array.ConvertAll(samples, sample => single.Push(sample << 2)), output);
        }
    }
}
