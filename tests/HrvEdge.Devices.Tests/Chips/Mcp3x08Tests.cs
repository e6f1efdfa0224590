using System.Device.Spi;
using HrvEdge.Analysis;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests;

public class Mcp3x08Tests
{
    // The data sheets' byte-aligned transfers; the floating bits read as ones.
    [Theory]
    [InlineData(10, "018000", 0, 0x2A5, "FFFAA5")]
    [InlineData(10, "01D000", 5, 0x001, "FFF801")]
    [InlineData(12, "060000", 0, 0xABC, "FFEABC")]
    [InlineData(12, "074000", 5, 0x800, "FFE800")]
    [InlineData(12, "0740000000", 5, 0x802, "FFE8028020")]
    public void The_emulator_answers_as_the_data_sheet_says(int bits, string sent, int input, int code, string answer)
    {
        using var chip = new Mcp3x08Emulator(new SpiConnectionSettings(0), bits, i => i == input ? code : 0);
        byte[] received = new byte[sent.Length / 2];
        chip.TransferFullDuplex(Convert.FromHexString(sent), received);

        Assert.Equal(answer, Convert.ToHexString(received));
    }

    [Theory]
    [InlineData(SpiMode.Mode1, 500_000, "060000")]
    [InlineData(SpiMode.Mode0, 2_000_000, "060000")]
    [InlineData(SpiMode.Mode0, 500_000, "018000")]
    public void The_emulator_refuses_a_host_that_breaks_a_rule(SpiMode mode, int hertz, string sent)
    {
        using var chip = new Mcp3x08Emulator(new(0) { Mode = mode, ClockFrequency = hertz }, 12, _ => 0);

        Assert.Throws<NotSupportedException>(() => chip.TransferFullDuplex(Convert.FromHexString(sent), new byte[3]));
    }

    [Theory]
    [InlineData("mcp3008", 10)]
    [InlineData("mcp3208", 12)]
    public void Each_input_is_read_at_its_instant(string spec, int bits)
    {
        var clock = new SteppedClock();
        SourceOptions options = Wire(clock, bits, input => (input * 100) + (Instant(clock) % 100));
        RecordingSink sink = RecordingSink.Read(spec, options with { Channels = "8=ppg,ch2=ecg" });

        Assert.Equal(Enumerable.Range(0, 2500).Select(n => (int?)(700 + (n % 100))), sink.Samples[0]);
        Assert.Equal(Enumerable.Range(0, 2500).Select(n => (int?)(200 + (n % 100))), sink.Samples[1]);
        Assert.Empty(sink.Notices);
    }

    [Fact]
    public void Overruns_are_gaps_and_are_measured()
    {
        // Every 50th wait ends two and a half instants late.
        var clock = new SteppedClock { Lateness = due => Math.Round(due * 250) % 50 == 10 ? 0.010 : 0 };
        using Source source = Sources.Open("mcp3208", Wire(clock, 12, _ => Instant(clock) % 4096));
        var sink = new RecordingSink(1);
        source.Read(sink, TestContext.Current.CancellationToken);

        Assert.Equal(Enumerable.Range(0, 2500).Select(n => n % 50 is 10 or 11 ? null : (int?)n), sink.Samples[0]);
        Assert.Contains("too slow", Assert.Single(sink.Notices));
        Assert.NotNull(source.Health);
        Assert.Equal(240, source.Health.RateHz, 0.5);
        Assert.Equal(2 * Math.Sqrt(47) / 48, source.Health.JitterMs, 0.01);
        Assert.InRange(source.Health.Overruns, 80, clock.Seconds * 10);
    }

    [Fact]
    public void On_the_real_clock_no_sample_is_early_or_repeated()
    {
        var clock = new SourceClock();
        int reads = 0;
        RecordingSink sink =
            RecordingSink.Read("mcp3208", Wire(clock, 12, _ => reads++) with { Duration = TimeSpan.FromSeconds(1) });
        int[] codes = [.. sink.Samples[0].OfType<int>()];

        Assert.Equal(250, sink.Samples[0].Count);
        Assert.Equal(Enumerable.Range(1, codes.Length), codes);
        Assert.True(clock.Seconds >= 249 / 250.0);
    }

    [Fact]
    public void A_bus_fault_is_a_gap()
    {
        var clock = new SteppedClock();
        static int Code(int n) => n is >= 500 and < 900 ? throw new IOException("Error 5.") : n % 4096;
        RecordingSink sink = RecordingSink.Read("mcp3208", Wire(clock, 12, _ => Code(Instant(clock))));

        // The fault lasts from 2 to 3.6 s. It is tried again at once, then after 0.5, 1 and 2 s.
        Assert.Equal(Enumerable.Range(0, 2500).Select(n => n is >= 500 and < 1375 ? null : (int?)n), sink.Samples[0]);
        Assert.Collection(sink.Notices, n => Assert.Contains("Error 5", n), n => Assert.Contains("is back", n));
    }

    [Fact]
    public void A_sink_that_fails_stops_the_sampling_thread()
    {
        using Source source = Sources.Open("mcp3208", Wire(new SteppedClock(), 12, _ => 0) with { Duration = null });
        var sink = new RecordingSink(1) { AfterBlock = _ => throw new IOException("The disk is full.") };

        Assert.Throws<IOException>(() => source.Read(sink, TestContext.Current.CancellationToken));
    }

    [Fact]
    public void A_stuck_value_is_told_once() => Assert.Contains(
        "CH0 of the MCP3008 on /dev/spidev1.2 has read 0",
        Assert.Single(RecordingSink.Read("mcp3008:bus=1,cs=2", Wire(new SteppedClock(), 10, _ => 0)).Notices));

    [Fact]
    public void A_stuck_chip_is_a_gap_and_is_set_up_again_less_and_less_often()
    {
        var clock = new SteppedClock();
        List<double> opened = [];
        RecordingSink sink = RecordingSink.Read("mcp3208", new SourceOptions
        {
            Clock = clock,
            Duration = TimeSpan.FromSeconds(40),
            OpenSpi = bus =>
            {
                opened.Add(clock.Seconds);
                return new Mcp3x08Emulator(bus, 12, _ => clock.Seconds is >= 5 and < 30 ? 7 : Instant(clock) % 4096);
            },
        });

        Assert.Equal([0, 8, 10, 14, 22], opened.Where(seconds => seconds < 40).Select(seconds => Math.Round(seconds)));
        Assert.Equal((2000, 7499), (sink.Samples[0].IndexOf(null), sink.Samples[0].LastIndexOf(null)));
        Assert.Contains("has read 7", Assert.Single(sink.Notices));
    }

    [Fact]
    public void One_stuck_input_leaves_the_other_alone()
    {
        var clock = new SteppedClock();
        RecordingSink sink = RecordingSink.Read("mcp3208:ecg=1,ppg=2", Wire(clock, 12, i => i * Instant(clock) % 4096));

        Assert.Null(sink.Samples[0][^1]);
        Assert.Equal(Enumerable.Range(0, 2500).Cast<int?>(), sink.Samples[1]);
    }

    [Fact]
    public void An_absent_bus_fails_at_once() => Assert.Contains(
        "There is no /dev/spidev97.0; on a Raspberry Pi switch SPI on",
        Assert.Throws<HrvEdgeException>(() => Sources.Open("mcp3008:bus=97", new SourceOptions())).Message);

    private static int Instant(SourceClock clock) => (int)((clock.Seconds * 250) + 1e-6);

    private static SourceOptions Wire(SourceClock clock, int bits, Func<int, int> convert) => new()
    {
        Clock = clock,
        Duration = TimeSpan.FromSeconds(10),
        OpenSpi = bus => new Mcp3x08Emulator(bus, bits, convert),
    };
}
