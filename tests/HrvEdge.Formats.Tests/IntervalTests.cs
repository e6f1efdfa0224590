using HrvEdge.Analysis;
using HrvEdge.Core;

namespace HrvEdge.Formats.Tests;

public sealed class IntervalTests
{
    private static readonly double[] Expected = [0, .. Made.Intervals];

    [Theory]
    [InlineData("0.80\n0.81", "seconds")]
    [InlineData("800\n810", "milliseconds")]
    public void The_unit_that_was_assumed_is_said(string text, string unit)
    {
        Opened read = Opened.FromText(text);

        Assert.Equal([0, 800, 810], read.Intervals);
        Assert.Contains($"in {unit}", read.Notes);
    }

    [Fact]
    public void Whole_beat_times_are_not_guessed_to_be_milliseconds()
    {
        const string Peaks = "0\n400\n800\n";

        Assert.Contains("--rate", Assert.Throws<UsageException>(() => Opened.FromText(Peaks)).Message);
        Assert.Equal([0, 800, 800], Opened.FromText(Peaks, new InputOptions { RateHz = 500 }).Intervals);
        Assert.Equal([0, 400, 400], Opened.FromText(Peaks, new InputOptions { UnitSeconds = 0.001 }).Intervals);
    }

    [Fact]
    public void A_column_of_peaks_is_beat_times() =>
        Assert.Equal(
            [0, 800, 804],
            Opened.FromText("ECG_R_Peaks\n100\n300\n501\n", new InputOptions { RateHz = 250 }).Intervals);

    [Theory]
    [InlineData(10)]
    [InlineData(50)]
    public void Smooth_intervals_are_not_taken_for_a_waveform(int beatsPerSwing) =>
        Assert.Equal(
            600,
            Opened
                .FromLines(
                    Enumerable
                        .Range(0, 600)
                        .Select(i => $"{1000 + (50 * Math.Sin(2 * Math.PI * i / beatsPerSwing)):F0}"))
                .Summary.Count);

    [Theory]
    [InlineData("NaN")]
    [InlineData("0")]
    [InlineData("8l0")]
    public void A_row_with_no_interval_breaks_the_series(string bad)
    {
        Opened read = Opened.FromText($"800\n810\n{bad}\n1000\n1010\n");

        Assert.Equal([0, 800, 810, 0, 1000, 1010], read.Intervals);
        Assert.Contains(bad, read.Notes);
    }

    [Theory]
    [InlineData("nn,label,rr_ms,time_s\n0,normal,,0.2\n1,normal,800,1.0\n1,normal,810,1.81\n")]
    [InlineData("nn,rr_ms\n0,800\n1,810\n")]
    public void A_column_of_flags_called_nn_is_not_taken_for_intervals(string table) =>
        Assert.Equal([0, 800, 810], Opened.FromText(table).Intervals);

    [Fact]
    public void Empatica_rows_are_adjacent_only_where_their_times_agree()
    {
        Opened read = Opened.FromText("1560279825.000000, IBI\n10.8,0.8\n11.61,0.81\n13.5,1.0\n14.51,1.01\n");

        Assert.Equal([10, 10.8, 11.61, 12.5, 13.5, 14.51], read.Beats.Select(beat => beat.TimeUs / 1e6));
        Assert.Equal([0, 800, 810, 0, 1000, 1010], read.Intervals);
        Assert.Equal((4, "Empatica IBI"), (read.Summary.Count, read.Summary.Format));
    }

    [Fact]
    public void A_phone_s_late_stamps_are_no_gap_but_a_lag_that_lasts_is()
    {
        // Beats come two at a time. Those around row 20 are held up for 3 s, and 4 s are lost before row 40.
        IEnumerable<string> rows = Enumerable
            .Range(0, 60)
            .Select(i =>
                $"{1_688_126_387_000 + (1000L * (i is >= 20 and < 24 ? 23 : i | 1)) + (i >= 40 ? 4000 : 0) + i % 2}"
                + $",1000,{1000 * (i + 1)}");

        Opened read = Opened.FromLines(rows.Prepend("timestamp, rr, since_start "));

        Assert.Equal([0, 41], read.Intervals.Index().Where(beat => beat.Item == 0).Select(beat => beat.Index));
        Assert.Equal(64, read.Summary.End.TotalSeconds, 1.01);
    }

    [Fact]
    public void Polar_s_blocker_flag_makes_a_beat_doubtful()
    {
        Opened read = Opened.FromLines(Enumerable.Range(0, 30)
            .Select(i => $"2022-04-25T11:39:{i:00}.000;1000;12;{(i == 20 ? 1 : 0)};1;1;60")
            .Prepend("Phone Data RX timestamp;PP-interval [ms];error estimate [ms];blocker;contact;contact;hr [bpm]"));

        Assert.Equal(BeatLabel.Doubtful, read.Beats[21].Label);
        Assert.Equal([true, false, false, true], read.Beats[20..24].Select(beat => beat.IsNormalToNormal));
    }

    [Fact]
    public void Polar_hrm_gives_only_its_beats()
    {
        Opened read = Opened.FromLines([.. Made.PolarHrm(), "", "[Other]", "900"]);

        Assert.Equal(Expected, read.Intervals);
        Assert.Equal(new DateTime(2024, 3, 6, 8, 50, 31), read.StartTime);
        Assert.Contains(
            "heart rate",
            Assert.Throws<HrvEdgeException>(() => Opened.FromLines(Made.PolarHrm(interval: 5))).Message);
    }

    [Fact]
    public void BioSppy_intervals_are_no_waveform_though_a_rate_is_stated() =>
        Assert.Equal(
            Expected,
            Opened
                .FromLines([
                    "# Simple Text Format",
                    "# Sampling Rate (Hz):= 1000.00",
                    "# Labels:= RRI",
                    .. Made.Intervals.Select(ms => $"{ms}"),
                ])
                .Intervals);

    [Fact]
    public void A_span_has_the_beats_of_the_whole_file_at_their_own_times()
    {
        string[] lines = [.. Made.Intervals.Select(ms => $"{ms}")];

        Opened span = Opened.FromLines(
            lines,
            new InputOptions { From = TimeSpan.FromSeconds(2), To = TimeSpan.FromSeconds(5) });

        Assert.Equal(Opened.FromLines(lines).Beats[3..6], span.Beats);
        Assert.Equal(
            (3, 2.0, 5.0),
            (span.Summary.Count, span.Summary.Start.TotalSeconds, span.Summary.End.TotalSeconds));
    }
}
