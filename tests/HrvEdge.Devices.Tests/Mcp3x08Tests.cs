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
        Assert.Contains("too busy", Assert.Single(sink.Notices));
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

        Assert.Equal(Enumerable.Range(0, 2500).Select(n => n is >= 500 and < 900 ? null : (int?)n), sink.Samples[0]);
        Assert.Contains("Error 5", Assert.Single(sink.Notices));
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
    public void An_absent_bus_fails_at_once() => Assert.Contains(
        "switch SPI on",
        Assert.Throws<HrvEdgeException>(
            () => Sources.Open("mcp3008", Wire(new SteppedClock(), 10, _ => throw new IOException()))).Message);

    private static int Instant(SourceClock clock) => (int)((clock.Seconds * 250) + 1e-6);

    private static SourceOptions Wire(SourceClock clock, int bits, Func<int, int> convert) => new()
    {
        Clock = clock,
        Duration = TimeSpan.FromSeconds(10),
        OpenSpi = bus => new Mcp3x08Emulator(bus, bits, convert),
    };
}
