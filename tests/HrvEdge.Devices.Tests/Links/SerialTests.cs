using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Links;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests.Links;

public class SerialTests
{
    private readonly SteppedClock _clock = new();

    [Theory]
    [InlineData("{0}", null, "ecg", 1)]
    [InlineData("  {0} \t", null, "ecg", 1)]
    [InlineData("77,{0},{1}", "2=ecg,3=ppg", "ecg,ppg", 1)]
    [InlineData("{1};{0}", "2=ecg,1=ppg", "ecg,ppg", 1)]
    [InlineData("ms:99999999999, ECG:{0}, IR={1}", null, "ecg,ppg", 1)]
    [InlineData(">a:{0}\tb: {1}", "a=ecg,B=ppg", "ecg,ppg", 1)]
    [InlineData("{0}e-3", null, "ecg", 10)]
    public void Lines_of_every_usual_form_give_their_samples(string form, string? channels, string kinds, int scale)
    {
        var board = new ArduinoEmulator(Heard.Heart, _clock, 250)
        {
            Print = codes => string.Format(null, form, codes[0], codes[1]),
        };
        var cable = new Cable(board);
        using Source source =
            Sources.Open("serial:port", Heard.Options(_clock, cable, 10) with { Channels = channels });
        var sink = new RecordingSink(source.Channels.Count);
        source.Read(sink, TestContext.Current.CancellationToken);

        Assert.Equal(kinds, string.Join(',', source.Channels.Select(channel => channel.Kind.Name())));
        Assert.Equal(250, source.Channels[0].Hertz);
        Assert.All(sink.Samples, (samples, input) =>
            Assert.Equal(Heard.Codes(2500, 250, 12, input).Select(code => code * scale), samples));
        Assert.Equal("", cable.Sent.ToString());
    }

    [Theory]
    [InlineData("!", true)]
    [InlineData("5\u00FF2", false)]
    [InlineData("512,7", false)]
    [InlineData("NaN", false)]
    [InlineData("99999999999", false)]
    public void Any_other_line_takes_the_time_of_a_sample(string line, bool isLeadOff)
    {
        int printed = 0;
        var board = new ArduinoEmulator(Heard.Heart, _clock, 250)
        {
            Print = codes => printed++ is >= 1000 and < 1100 ? line : $"{codes[0]}",
        };
        RecordingSink sink = RecordingSink.Read("serial:port", Heard.Options(_clock, board, 10));

        Assert.Equal(
            Heard.Codes(2500, 250, 12).Select((code, n) => n is >= 1000 and < 1100 ? null : code), sink.Samples[0]);
        Assert.All(sink.Gaps, gap => Assert.Equal(isLeadOff ? GapCause.LeadOff : GapCause.Missing, gap.Cause));
    }

    [Fact]
    public void One_column_can_be_read_from_a_start_with_a_lead_off()
    {
        ArduinoEmulator Board() =>
            new(Heard.Heart, _clock, 250) { Print = codes => _clock.Seconds < 9 ? "!" : $"{codes[0]}" };
        SourceOptions options = Heard.Options(_clock, Board(), 10) with { Channels = "2=ecg" };

        Assert.Contains(
            "electrodes on", Assert.Throws<LinkException>(() => Sources.Open("serial:port", options)).Message);
        RecordingSink sink = RecordingSink.Read("serial:port", Heard.Options(_clock, Board(), 10));
        Assert.Equal(GapCause.LeadOff, sink.Gaps[0].Cause);
        Assert.Equal(Heard.Codes(500, 250, 12, first: 2000), sink.Samples[0][2000..]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.93)]
    public void Lines_that_never_come_are_a_gap_by_the_clock(double speed)
    {
        var board = new ArduinoEmulator(Heard.Heart, _clock, 250, speed)
        {
            Print = codes => $"{codes[0]}",
            Tamper = (n, line) => n is >= 5000 and < 5250 ? [] : line,
        };
        SourceOptions options = Heard.Options(_clock, board, 40) with { RateHz = 250 };

        (_, long first, long count, _) = Assert.Single(RecordingSink.Read("serial:port", options).Gaps);
        Assert.InRange(first, 4990, 5000);
        Assert.InRange(count, 246, 254);
    }

    [Theory]
    [InlineData("", 250, 0, "Nothing comes from port")]
    [InlineData("\u0080\u00F8\0", 250, 0, "baud=9600")]
    [InlineData("Heart rate is 72\n", 250, 0, "Heart rate is 72")]
    [InlineData("1,2,3\n", 250, 0, "3 columns")]
    [InlineData("512\n", 100, 250, "lines a second, not 250")]
    [InlineData("512\n", 10, 0, "only 10 lines a second")]
    [InlineData("512\n", 8000, 0, "give it with --rate")]
    public void A_board_that_cannot_be_read_is_refused_with_the_cure(string line, int hertz, int given, string cure)
    {
        var board =
            new ArduinoEmulator(Heard.Heart, _clock, hertz) { Tamper = (_, _) => [.. line.Select(c => (byte)c)] };
        SourceOptions options =
            Heard.Options(_clock, board, 1) with { RateHz = given > 0 ? given : null };

        Assert.Contains(cure, Assert.ThrowsAny<HrvEdgeException>(() => Sources.Open("serial:port", options)).Message);
    }

    [Fact]
    public void The_baud_rate_reaches_the_port()
    {
        LinkAddress? opened = null;
        var options = new SourceOptions { OpenLink = address => throw new LinkException((opened = address).Name) };

        Assert.Throws<LinkException>(() => Sources.Open("serial:/dev/ttyUSB0,baud=9600", options));
        Assert.Equal(new LinkAddress.Port("/dev/ttyUSB0", 9600), opened);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void What_was_heard_before_reading_began_is_dated_back_and_the_clock_is_still_measured(double wait)
    {
        var board = new ArduinoEmulator(Heard.Heart, _clock, 250, 1.03) { Print = codes => $"{codes[0]}" };
        using Source source = Sources.Open("serial:port", Heard.Options(_clock, board, 40) with { RateHz = 250 });
        _clock.Wait(wait, TestContext.Current.CancellationToken);
        double sinceFirstLine = _clock.Seconds;
        source.Read(new RecordingSink(1), TestContext.Current.CancellationToken);

        Assert.Equal(sinceFirstLine, source.LeadSeconds, 0.3);
        Assert.Equal(257.5, source.Health!.RateHz, 0.3);
    }

    [Fact]
    public void Lines_that_waited_through_an_outage_do_not_put_time_ahead_of_the_clock()
    {
        var board = new ArduinoEmulator(Heard.Heart, _clock, 250)
        {
            Print = codes => $"{codes[0]}",
            IsStalled = seconds => seconds is > 20 and < 26,
        };
        var cable = new Cable(board) { HidesClosing = true };
        RecordingSink sink = RecordingSink.Read("serial:port", Heard.Options(_clock, cable, 40));

        Assert.Contains(null, sink.Samples[0]);
        Assert.Equal(40, _clock.Seconds, 0.1);
    }
}
