using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Formats.Tests;

/// <summary>Time columns that do not step as the rows suggest.</summary>
public sealed class UnevenClockTests
{
    private static readonly int[] Ecg =
        new SimulatedHeart(new HeartOptions { BeatsPerMinute = 66 }).Samples(SignalKind.Ecg, 2000, 40);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Beats_are_timed_by_the_stamps_of_a_loop_whose_rate_varies(bool isHeldUp)
    {
        var random = new Random(1);
        Opened even = Opened.FromLines(Sampled(_ => 8));

        Opened read = Opened.FromLines(
            Sampled(at => isHeldUp ? 8 - (int)(3 * Math.Log(1 - random.NextDouble())) : at < Ecg.Length / 2 ? 8 : 10));

        Assert.Equal(even.Intervals, read.Intervals, (a, b) => Math.Abs(a - b) < 5);
        Assert.Contains("the rate varies", read.Notes);
        Assert.DoesNotContain("the rate varies", even.Notes);
    }

    [Fact]
    public void A_format_with_one_rate_says_that_it_cannot_keep_a_varying_one()
    {
        using var folder = new TempFolder();
        File.WriteAllLines(folder.PathOf("in.csv"), Sampled(at => at < Ecg.Length / 2 ? 8 : 10));
        using BeatInput input = BeatInput.Open(folder.PathOf("in.csv"), new InputOptions());

        InputSummary written = Exporter.Write(input, folder.PathOf("out.edf"), null, false, TextWriter.Null);

        Assert.Contains("distorts the intervals", written.Notes[^1]);
    }

    [Fact]
    public void Jitter_in_the_stamps_of_an_even_sampler_is_not_followed()
    {
        var random = new Random(1);

        Opened read = Opened.FromLines(
            Ecg.Where((_, i) => i % 8 == 0).Select((v, i) => $"{(4 * i) + (1.5 * random.NextDouble()):F3},{v}")
                .Prepend("ms,ecg"));

        Assert.Equal(Opened.FromLines(Sampled(_ => 8)).Intervals, read.Intervals, (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Theory]
    [InlineData("millis", 4, 1L << 16)]
    [InlineData("micros", 4000, 1L << 32)]
    public void A_clock_that_overflows_loses_nothing(string title, long step, long wrap) =>
        Assert.Equal(
            Made.EcgValues,
            Opened.FromLines(Made.Rows((i, v) => $"{(wrap + (step * (i - 700))) % wrap},{v}").Prepend($"{title},ecg"))
                .Values);

    [Fact]
    public void Stamps_of_five_significant_digits_show_no_gaps() =>
        Assert.Empty(Opened.FromLines(
            Enumerable.Range(0, 40_000).Select(i => $"{i / 360.0:E4},{Ecg[i]}").Prepend("time,ecg")).GapsAt);

    [Fact]
    public void A_stated_rate_that_the_stamps_contradict_is_a_question()
    {
        string[] lines = ["# fs=500", "time,ecg", .. Made.Rows((i, v) => $"{i / 250.0},{v}")];

        Assert.Contains("gives 250 Hz", Assert.Throws<UsageException>(() => Opened.FromLines(lines)).Message);
        Assert.Equal(250, Opened.FromLines(lines, Opened.Ecg250).Summary.RateHz);
    }

    [Fact]
    public void Rows_with_the_newest_first_are_refused() =>
        Assert.Contains("backwards", Assert.Throws<HrvEdgeException>(() =>
            Opened.FromLines(Made.Rows((i, v) => $"{4 * i},{v}").Reverse().Prepend("time,ecg"), Opened.Ecg250)).Message);

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.1)]
    public void A_resampled_tachogram_is_refused(double step) =>
        Assert.Contains("not one for each beat", Assert.Throws<HrvEdgeException>(() => Opened.FromLines(
            Enumerable.Range(0, 400).Select(i => $"{i * step:F2},{800 + (40 * Math.Sin(i * step)):F1}")
                .Prepend("time,rr"))).Message);

    [Fact]
    public void A_log_with_one_interval_a_second_has_no_adjacent_beats_at_90_a_minute()
    {
        Opened read = Opened.FromLines(Enumerable.Range(0, 300).Select(i => $"{i},{660 + (i % 15)}").Prepend("time,rr"));

        Assert.Equal(300, read.Summary.Count);
        Assert.Equal(300, read.Summary.End.TotalSeconds, 8.0);
        Assert.InRange(read.Intervals.Count(ms => ms == 0), 280, 300);
    }

    [Fact]
    public void Intervals_in_1024ths_of_a_second_outrun_their_stamps() =>
        Assert.Contains("2.4 % more time", Opened.FromLines(
            Enumerable.Range(0, 900).Select(i => $"{i:F3},1024").Prepend("time [s],rr")).Notes);

    // Steps are in half milliseconds.
    private static IEnumerable<string> Sampled(Func<int, int> stepAt)
    {
        yield return "time,ecg";
        for (int at = 0; at < Ecg.Length; at += stepAt(at))
        {
            yield return $"{at / 2000.0:F4},{Ecg[at]}";
        }
    }
}
