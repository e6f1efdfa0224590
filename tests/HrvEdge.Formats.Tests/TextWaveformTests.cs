using HrvEdge.Analysis;

namespace HrvEdge.Formats.Tests;

public sealed class TextWaveformTests
{
    private static readonly DateTime NearMidnight = new(2024, 3, 6, 23, 59, 57);

    private static readonly Dictionary<string, Func<double, string>> Clocks = new()
    {
        ["time"] = s => $"{s:0.###}",
        ["millis"] = s => $"{(s * 1000) + 5000:F0}",
        ["t"] = s => $"{(s * 1e6) + 123_456:F0}",
        ["sensor timestamp [ns]"] = s => $"{704_201_975_160_879_838 + (long)(s * 1e9)}",
        ["epoch"] = s => $"{1_700_000_000 + s:F3}",
        ["date"] = s => $"{NearMidnight.AddSeconds(s + 1e-5):yyyy-MM-ddTHH:mm:ss.fff}+01:00",
        ["Zeit"] = s => $"{NearMidnight.AddSeconds(s + 1e-5):dd.MM.yyyy HH:mm:ss.fff}",
        ["Time (min)"] = s => $"{s / 60:F8}",
        ["logged"] = s => $"{NearMidnight.AddSeconds(s + 1e-5):HH:mm:ss:fff}",
        ["when"] = s => $"{NearMidnight.AddSeconds(s + 1e-5):M/d/yyyy h:mm:ss.fff tt}",
    };

    public static TheoryData<string> ClockNames => [.. Clocks.Keys];

    [Theory]
    [MemberData(nameof(ClockNames))]
    public void A_time_column_gives_the_rate_and_shows_dropped_rows(string clock)
    {
        int[] dropped = [300, .. Enumerable.Range(900, 200)];
        IEnumerable<string> rows = Made.Rows((i, v) => $"{Clocks[clock](i / 250.0)},{v}")
            .Where((_, i) => !dropped.Contains(i));

        Opened read = Opened.FromLines(rows.Prepend($"{clock},ecg"));

        Assert.Equal(250, read.Summary.RateHz!.Value, 0.01);
        Assert.Equal(dropped, read.GapsAt);
        Assert.Equal(Made.Ecg.Length - dropped.Length, read.Summary.Count);
        Assert.Equal(Made.EcgValues[1100..], read.Values[1100..]);
    }

    [Theory]
    [InlineData(360, 1)]
    [InlineData(976.5625, 1)]
    [InlineData(2000, 1)]
    [InlineData(200, 33)]
    public void Rounded_or_bunched_stamps_are_no_gaps(double hertz, int tickMs)
    {
        Opened read = Opened.FromLines(
            Made.Rows((i, v) => $"{(int)(i * 1000 / hertz / tickMs) * tickMs},{v}").Prepend("time,ecg"));

        Assert.Equal(hertz, read.Summary.RateHz!.Value, hertz * 0.002);
        Assert.Equal(Made.EcgValues, read.Values);
    }

    [Fact]
    public void A_host_that_stalls_and_catches_up_loses_nothing()
    {
        Opened read = Opened.FromLines(
            Made.Rows((i, v) => $"{4 * (i % 200 is >= 100 and < 110 ? (i / 10 * 10) + 10 : i)},{v}")
                .Prepend("ms,ecg"));

        Assert.Equal(250, read.Summary.RateHz!.Value, 0.5);
        Assert.Empty(read.GapsAt);
    }

    [Theory]
    [InlineData("28")]
    [InlineData("28002800")]
    public void One_garbled_stamp_does_not_move_the_time_axis(string garbled) =>
        Assert.Equal(
            Made.EcgValues,
            Opened.FromLines(Made.Rows((i, v) => $"{(i == 700 ? garbled : 4 * i)},{v}").Prepend("ms,ecg")).Values);

    [Fact]
    public void A_bad_first_value_is_a_gap_and_a_row_of_totals_is_no_sample()
    {
        Opened read = Opened.FromLines([
            "ms,ecg",
            .. Made.Rows((i, v) => $"{4 * i},{(i == 0 ? "#DIV/0!" : v)}"),
            "Total,99999",
        ]);

        Assert.Equal([double.NaN, .. Made.EcgValues[1..]], read.Values);
    }

    [Theory]
    [InlineData("n,RESP,II [mV]", "{0},0,{1}")]
    [InlineData("Stamp,Status,Unit_ECG_LL\nms,no_units,mV", "{0},128,{1}")]
    [InlineData("Average heart rate,59 bpm\nSample rate,250.000 Hz\nLead,Lead I\nUnit,mV", "{1}")]
    [InlineData(",0", "{0},{1}")]
    [InlineData("timer,hr", "{0},{1}")]
    public void Odd_headers_cost_no_sample_and_no_channel(string header, string row) =>
        Assert.Equal(
            Made.EcgValues,
            Opened.FromLines(Made.Rows((i, v) => string.Format(null, row, 4 * i, v)).Prepend(header), Opened.Ecg250)
                .Values);

    [Fact]
    public void An_index_or_a_digital_input_is_no_lead() =>
        Assert.Equal(
            Made.EcgValues,
            Opened.FromLines(Made.Rows((i, v) => $"{i},0,{v}").Prepend("i,I1,V2"), Opened.Ecg250).Values);

    [Fact]
    public void A_clock_that_restarts_breaks_the_series()
    {
        Opened read = Opened.FromLines(Made.Rows((i, v) => $"{4 * (i % 800)},{v}").Prepend("ms,ecg"));

        Assert.Equal(Enumerable.Range(800, 250), read.GapsAt);
        Assert.Contains("goes back", read.Notes);
    }

    [Fact]
    public void Empty_cells_are_gaps_but_a_slower_channel_has_its_own_rate()
    {
        string[] lines =
        [
            "ms,ecg,ppg",
            .. Made.Rows(
                (i, v) => $"{4 * i},{(i == 50 ? "" : i == 51 ? "NaN" : v)},{(i % 5 == 0 ? Made.Ppg[i] : "")}"),
        ];

        Opened ppg = Opened.FromLines(lines, new InputOptions { Signal = InputSignal.Ppg });

        Assert.Equal([50, 51], Opened.FromLines(lines).GapsAt);
        Assert.Equal(50, ppg.Summary.RateHz);
        Assert.Equal(Made.Ppg.Where((_, i) => i % 5 == 0).Select(v => (double)v), ppg.Values);
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1 / 3e6, 0)]
    [InlineData(1, 4e9)]
    [InlineData(1e-3, -1e5)]
    [InlineData(3e7, 0)]
    public void Values_of_any_size_keep_their_steps_even_after_a_flat_start(double step, double offset)
    {
        int[] counts = [.. Enumerable.Repeat(0, 10_000), .. Made.Ecg];

        double[] values = Opened.FromLines(counts.Select(v => $"{(v * step) + offset:R}"), Opened.Ecg250).Values;

        double perCount = (values.Max() - values[0]) / counts.Max();
        Assert.Equal(counts, values.Select(value => (int)Math.Round((value - values[0]) / perCount)));
    }

    [Fact]
    public void A_wild_value_is_a_gap_and_costs_no_resolution()
    {
        Opened read = Opened.FromLines(Made.Rows((i, v) => i == 800 ? "9.9e37" : $"{v}"), Opened.Ecg250);

        Assert.Equal([800], read.GapsAt);
        Assert.Equal(Made.EcgValues[..800], read.Values[..800]);
    }

    [Fact]
    public void Without_a_header_a_channel_is_a_column_number()
    {
        IEnumerable<string> rows = Made.Rows((i, v) => $"{4000 * i},{Made.Ppg[i]},{v}");

        Assert.Equal(Made.EcgValues, Opened.FromLines(rows, Opened.Ecg with { Channel = "3" }).Values);
        Assert.Contains(
            "2 'column 2', 3 'column 3'",
            Assert.Throws<UsageException>(() => Opened.FromLines(rows, Opened.Ecg)).Message);
    }

    [Fact]
    public void Subsampling_keeps_every_nth_sample_across_gaps()
    {
        Opened read = Opened.FromLines(
            Made.Rows((i, v) => i is >= 7 and <= 11 ? "NaN" : $"{v}"),
            Opened.Ecg with
            {
                RateHz = 750,
                Subsample = 3,
            });

        Assert.Equal(250, read.Summary.RateHz);
        Assert.Equal(Made.EcgValues.Select((v, i) => i == 9 ? double.NaN : v).Where((_, i) => i % 3 == 0), read.Values);
    }

    [Theory]
    [InlineData("", "--rate")]
    [InlineData("index,", "--rate")]
    [InlineData("# Notch filter: 50 Hz\n", "--rate")]
    [InlineData("# Sampling rate: 250 Hz\n", "--signal")]
    public void Counts_in_the_range_of_intervals_are_not_taken_for_intervals(string start, string option)
    {
        IEnumerable<string> rows = Made.Rows((i, v) => start == "index," ? $"{i},{v}" : $"{v}");

        Assert.Contains(
            option,
            Assert.Throws<UsageException>(() => Opened.FromLines(rows.Prepend(start + "value"))).Message);
    }

    [Theory]
    [InlineData("value", null)]
    [InlineData("value", 2.0)]
    [InlineData("time,value", null)]
    [InlineData("time,HR [bpm]", null)]
    public void Heart_rate_is_refused_as_such(string header, double? hertz)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 300)
            .Select(i => (header.Contains(',') ? $"{i / 2.0}," : "") + (68 + (i % 5)));

        HrvEdgeException refusal = Assert.ThrowsAny<HrvEdgeException>(() =>
            Opened.FromLines(rows.Prepend(header), new InputOptions { RateHz = hertz }));

        Assert.Contains("looks like heart rate", refusal.Message);
    }

    [Fact]
    public void Names_cannot_steer_a_terminal() =>
        Assert.DoesNotContain('\u001B', Assert.Throws<UsageException>(
            () => Opened.FromLines(Made.Rows((_, v) => $"{v},{v}").Prepend("a\u001B[2Jb,c"), Opened.Ecg250)).Message);
}
