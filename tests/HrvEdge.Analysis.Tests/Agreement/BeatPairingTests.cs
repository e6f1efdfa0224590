using HrvEdge.Analysis.Agreement;
using HrvEdge.Core;

namespace HrvEdge.Analysis.Tests.Agreement;

public class BeatPairingTests
{
    [Theory]
    [InlineData(1, 0.9, 0.25)]
    [InlineData(2, 0.9, 0.55)]
    [InlineData(3, 0.42, 0.65)]
    [InlineData(4, 0.6, -0.3)]
    public void Missed_extra_and_premature_beats_do_not_shift_the_pairs(int seed, double meanS, double delayS)
    {
        var random = new Random(seed);
        double[] heart = Heart(random, 600, meanS, prematureShare: 0.05);
        int[] seenByFirst = Some(random, heart), seenBySecond = Some(random, heart);
        double Seen(int beat) => heart[beat] + delayS + (0.004 * Math.Sin(beat));
        double[] second = [.. seenBySecond.Select(Seen)
            .Concat(seenBySecond.Where(i => i % 40 == 0).Select(i => Seen(i) + 0.1)).Order()];

        List<BeatPair> pairs = new BeatPairing([.. seenByFirst.Select(i => heart[i])], second).OnOneClock(0.4);

        Assert.Equal(seenByFirst.Intersect(seenBySecond), pairs.Select(pair => seenByFirst[pair.Reference]));
        Assert.All(pairs, pair => Assert.Equal(Seen(seenByFirst[pair.Reference]), second[pair.Other]));
    }

    [Fact]
    public void A_paced_heart_is_paired_at_the_expected_delay()
    {
        double[] heart = [.. Enumerable.Range(0, 300).Select(i => 0.8 * i)];

        List<BeatPair> pairs = new BeatPairing(heart, [.. heart.Select(time => time + 0.3)]).OnOneClock(0.4);

        Assert.Equal(Enumerable.Range(0, 300).Select(i => new BeatPair(i, i)), pairs);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(47)]
    [InlineData(250)]
    public void Two_clocks_may_start_apart_and_drift(int lateBeats)
    {
        double[] heart = Heart(new Random(5), 5000, 0.8);
        double[] late = [.. heart.Skip(lateBeats).Select(time => (time - heart[lateBeats]) * 1.0002)];

        List<BeatPair> pairs = new BeatPairing(heart, late).OnTwoClocks();

        Assert.All(pairs, pair => Assert.Equal(pair.Reference - lateBeats, pair.Other));
        Assert.Equal(late.Length, pairs.Count);
    }

    [Fact]
    public void Pairing_recovers_after_a_list_of_intervals_has_lost_time()
    {
        double[] heart = Heart(new Random(6), 2000, 0.8);
        double[] cut = [.. heart[..1000], .. heart[1010..].Select(time => time - (heart[1010] - heart[1000]))];

        List<BeatPair> pairs = new BeatPairing(heart, cut).OnTwoClocks();

        Assert.Equal(990, pairs.Count(pair => pair.Reference >= 1010 && pair.Other == pair.Reference - 10));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(9)]
    public void Different_hearts_are_not_paired(int seed)
    {
        var pairing = new BeatPairing(Heart(new Random(seed), 600, 0.8), Heart(new Random(seed + 10), 600, 0.8));

        Assert.Empty(pairing.OnOneClock(0));
        Assert.Empty(pairing.OnTwoClocks());
    }

    [Fact]
    public void A_side_with_no_beats_gives_no_pairs()
    {
        Assert.Empty(new BeatPairing([], [1, 2, 3]).OnTwoClocks());
        Assert.Empty(new BeatPairing([1, 2, 3], []).OnOneClock(0));
    }

    [Fact]
    public void Only_intervals_that_count_on_both_sides_and_join_the_same_beats_are_paired()
    {
        static Beat At(int ms, int intervalMs, bool counts = true) =>
            new(1000L * ms, 1000 * intervalMs, BeatLabel.Normal, BeatReason.None, counts);
        Beat[] first =
            [At(0, 0), At(800, 800), At(1610, 810), At(2430, 820), At(3260, 830, counts: false), At(4100, 840)];
        Beat[] second = [At(300, 0), At(1101, 801), At(2732, 1631), At(3563, 831), At(4404, 841)];

        var beats = PairedBeats.Of(first, second, [new(0, 0), new(1, 1), new(3, 2), new(4, 3), new(5, 4)], false);

        Assert.Equal([800, 840], beats.Intervals.Reference);
        Assert.Equal([801, 841], beats.Intervals.Other);
        Assert.Equal("needs 5 paired intervals, and has 2", beats.Intervals.Withheld);
        Assert.Equal([301, 302, 303], beats.DelayQuartilesMs!);
    }

    private static int[] Some(Random random, double[] heart) =>
        [.. Enumerable.Range(0, heart.Length).Where(_ => random.NextDouble() > 0.05)];

    private static double[] Heart(Random random, int beats, double meanS, double prematureShare = 0)
    {
        (double time, double swing) = (0, 0);
        return [.. Enumerable.Range(0, beats).Select(_ =>
        {
            swing = (0.8 * swing) + (0.1 * (random.NextDouble() - 0.5));
            time += meanS * (1 + swing);
            return time - (random.NextDouble() < prematureShare ? 0.25 * meanS : 0);
        })];
    }
}
