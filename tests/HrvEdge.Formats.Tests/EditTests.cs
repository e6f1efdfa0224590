using HrvEdge.Analysis.Quality;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Edits;
using HrvEdge.Formats.Waveforms;
using UnitsNet;

namespace HrvEdge.Formats.Tests;

public sealed class EditTests
{
    private const long Second = 1_000_000;

    // A beat on every second from 1 to 30, but for the tenth.
    private static readonly BeatTrack Found = Track([.. Enumerable.Range(1, 30).Where(second => second != 10)]);

    [Fact]
    public void A_beat_added_in_a_hole_makes_two_normal_intervals() => Assert.Equal(
        ["10000 1000 Normal None nn", "11000 1000 Normal None nn"], Changed(BeatEdits.None.Add(10 * Second)));

    [Fact]
    public void Deleting_a_real_beat_leaves_an_interval_that_does_not_count() =>
        Assert.Equal(["21000 2000 Normal MissedBeat"], Changed(BeatEdits.None.Delete(Found, 20 * Second)));

    [Fact]
    public void A_beat_that_splits_an_interval_does_not_count() => Assert.Equal(
        ["20500 500 Normal ExtraBeat", "21000 500 Normal ExtraBeat"], Changed(BeatEdits.None.Add(20_500_000)));

    [Fact]
    public void A_beat_can_be_moved_twice_and_then_deleted()
    {
        BeatEdits edits = BeatEdits.None.Move(Found, Found.Beats[4], 5_030_000);
        edits = edits.Move(Found, BeatEditor.Apply(Found, edits).Beats[4], 5_200_000);

        Assert.Equal(["5200 1200 Normal None nn", "6000 800 Normal None nn"], Changed(edits));
        Assert.Equal(["6000 2000 Normal MissedBeat"], Changed(edits.Delete(Found, 5_200_000)));
    }

    [Fact]
    public void An_ectopic_label_takes_out_both_intervals_and_a_normal_one_vouches_for_a_pause() => Assert.Equal(
        ["11000 2000 Normal None nn", "20000 1000 Ectopic None", "21000 1000 Normal None"],
        Changed(BeatEdits.None
            .Relabel(Found, 20 * Second, BeatLabel.Ectopic)
            .Relabel(Found, 11 * Second, BeatLabel.Normal)));

    [Fact]
    public void An_excluded_span_is_a_gap_even_between_two_beats()
    {
        BeatEdits edits = BeatEdits.None
            .Exclude(new TimeRange(3_200_000, 3_400_000), new(14_500_000, 17 * Second), new(16 * Second, 19_500_000))
            .Include(new(17_500_000, 25 * Second));
        BeatTrack edited = BeatEditor.Apply(Found, edits);

        Assert.Equal(["4000 0 Normal None", "18000 0 Normal None"], Changed(edits));
        Assert.Equal(Found.Beats.Length - 3, edited.Beats.Length);
        Assert.Equal([0, 3.2, 3.4, 14.5, 17.5], edited.States.Select(change => change.TimeUs / 1e6));
        Assert.True(edited.HasGap(15 * Second, 16 * Second) && !edited.HasGap(17_500_000, 30 * Second));
    }

    [Fact]
    public void Any_edits_keep_beats_in_order_and_survive_the_file()
    {
        var random = new Random(5);
        using var folder = new TempFolder();
        var file = new EditFile(folder.PathOf("a.edits.json"), "ecg", 1);
        for (int run = 0; run < 40; run++)
        {
            BeatEdits edits = BeatEdits.None;
            BeatTrack edited = Found;
            for (int step = 0; step < 25 && edited.Beats.Length > 0; step++)
            {
                (Beat beat, long at) = (edited.Beats[random.Next(edited.Beats.Length)], random.Next(0, 310) * 100_000L);
                edits = random.Next(5) switch
                {
                    0 => edits.Add(at),
                    1 => edits.Delete(Found, beat.TimeUs),
                    2 => edits.Move(Found, beat, at),
                    3 => edits.Relabel(Found, beat.TimeUs, (BeatLabel)random.Next(3)),
                    _ => edits.Exclude(new TimeRange(at, at + random.Next(1, 900_000))),
                };
                edited = BeatEditor.Apply(Found, edits);
                Assert.All(edited.Beats.Zip(edited.Beats.Skip(1)), pair => Assert.True(
                    pair.Second.TimeUs > pair.First.TimeUs
                    && (pair.Second.IntervalUs == 0 || pair.Second.IntervalUs == pair.Second.TimeUs - pair.First.TimeUs)
                    && !(pair.Second.IsNormalToNormal && (pair.First.Label | pair.Second.Label) != BeatLabel.Normal)));
            }

            file.Save(edits, Found);
            Assert.Equal(edited.Beats, BeatEditor.Apply(Found, file.Load(Found)!).Beats);
        }
    }

    [Fact]
    public void Saving_keeps_the_edits_of_other_channels_and_of_other_beats()
    {
        using var folder = new TempFolder();
        var first = new EditFile(folder.PathOf("a.edits.json"), "ecg", 1);
        EditFile second = first with { Channel = 2 };
        BeatTrack other = Track([.. Enumerable.Range(1, 30).Select(time => time + 0.4)]);
        first.Save(BeatEdits.None.Add(1), Found);
        second.Save(BeatEdits.None.Add(2), Found);
        Assert.Null(first.Load(other));
        first.Save(BeatEdits.None.Add(3), other);

        Assert.Equal(
            [1, 2, 3],
            new[] { first.Load(Found), second.Load(Found), first.Load(other) }.Select(e => e!.Beats[0].TimeUs));
        first.Save(BeatEdits.None, Found);
        first.Save(BeatEdits.None, other);
        second.Save(BeatEdits.None, Found);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void Held_samples_give_back_every_value_and_extreme()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 300_000)
            .Select(i => i is >= 60_000 and < 140_000 ? double.NaN : random.Next(-30_000, 30_000))];
        HeldSamples held = Hold(values);

        Assert.Equal(values, held.Read(0, values.Length));
        for (int i = 0; i < 100; i++)
        {
            int first = random.Next(values.Length);
            int end = Math.Min(values.Length, first + 1 + random.Next(1 << random.Next(19)));
            double[] present = [.. values[first..end].Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
            Assert.Equal((present.Min(), present.Max()), held.Extremes(first, end));
        }
    }

    [Theory]
    [InlineData(9_930_000, 1)]
    [InlineData(10_080_000, -1)]
    public void A_beat_is_placed_between_samples_where_its_wave_is(long clickUs, int polarity)
    {
        static double Wave(double seconds) => 1000 * Math.Exp(-Math.Pow(seconds / 0.015, 2));
        HeldSamples held = Hold([.. Enumerable.Range(0, 31 * 250).Select(i => i / 250.0)
            .Select(t => Math.Round(polarity * Wave(t - (Math.Round(t) == 10 ? 10.0013 : Math.Round(t)))))]);

        Assert.InRange(BeatPlacer.Place(held, Found, clickUs), 10_001_100, 10_001_500);
        Assert.Equal(10_400_000, BeatPlacer.Place(held, Found, 10_400_000));
    }

    private static HeldSamples Hold(double[] values)
    {
        int[] samples = Array.ConvertAll(values, value => double.IsNaN(value) ? SampleBlock.NoValue : (int)value);
        var data = new ChannelData(SampleBlock.Split(samples), samples.Length);
        var held = new HeldSamples(new Waveform(new("ecg", SignalKind.Ecg, Frequency.FromHertz(250)), data));
        data.Blocks.ToList().ForEach(held.Add);
        held.Finish();
        return held;
    }

    private static BeatTrack Track(double[] seconds) => new(
        [.. seconds.Select((time, i) => (Us: (long)Math.Round(time * Second), Gap: i == 0 ? 0 : time - seconds[i - 1]))
            .Select(beat => new Beat(
                beat.Us, (int)Math.Round(beat.Gap * Second), default, beat.Gap > 1.5 ? BeatReason.Pause : default,
                beat.Gap == 1))],
        [new StateChange(0, SignalState.Good)],
        31 * Second);

    private static string[] Changed(BeatEdits edits) =>
    [
        .. BeatEditor.Apply(Found, edits).Beats.Except(Found.Beats).Select(beat =>
            $"{beat.TimeUs / 1000} {beat.IntervalUs / 1000} {beat.Label} {beat.Reason}"
            + $"{(beat.IsNormalToNormal ? " nn" : "")}"),
    ];
}
