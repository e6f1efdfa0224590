using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests;

public class Ads1292RTests
{
    private const double VoltsPerCode = 2.42 / 6 / 8_388_607;

    [Fact]
    public void The_emulator_follows_the_worked_example()
    {
        var board = new Board();
        var chip = new Ads1292REmulator(board, (channel, _) => (channel == 0 ? 1 : -2) * VoltsPerCode)
        {
            ElectrodesOff = _ => 0b1111,
        };
        string Send(string bytes)
        {
            byte[] answer = new byte[bytes.Length / 2];
            chip.Transfer(Convert.FromHexString(bytes), answer);
            return Convert.ToHexString(answer);
        }

        Assert.Equal(["000000", "00", "000073"], [Send("200000"), Send("11"), Send("200000")]);
        Assert.Throws<NotSupportedException>(() => Send("420020"));
        Assert.Throws<NotSupportedException>(() => Send("4201E0"));
        Array.ForEach(["4200E0", "47000C", "10", "08"], bytes => Send(bytes));
        board.Spend(0.01);
        Assert.Equal("C60000000001FFFFFE", Send("000000000000000000"));
        Assert.Throws<NotSupportedException>(() => Send("FFFFFFFFFFFFFFFFFF"));
        Send("06");
        Assert.Throws<NotSupportedException>(() => Send("11"));
    }

    [Theory]
    [InlineData(125, 1.02)]
    [InlineData(500, 1)]
    [InlineData(1000, 0.95)]
    public void Every_conversion_is_taken_once(int hertz, double pace)
    {
        int conversions = -5000;
        var chip = new Ads1292REmulator(new Board(), (_, _) => conversions++ * VoltsPerCode) { Pace = pace };
        Taken taken = Taken.From($"ads1292r:rate={hertz}", chip.Options, 20);

        Assert.Empty(taken.Gaps());
        Assert.Empty(taken.Notices);
        taken.AssertNoneRepeatedOrSkipped(int.MaxValue);
        Assert.Equal(20 * hertz * pace, taken.Samples.Count, 2.0);
        Assert.Equal(0, chip.Registers[7]);
    }

    [Fact]
    public void A_busy_host_loses_samples_as_gaps_and_never_mistakes_one()
    {
        var random = new Random(1);
        double Delay() => (0.00008 * random.NextDouble()) + (random.Next(300) == 0 ? 0.02 * random.NextDouble() : 0);
        int conversions = 0;
        var board = new Board { Lateness = _ => Delay(), EdgeDelay = _ => 0.00003 + Delay() };
        var chip = new Ads1292REmulator(board, (_, _) => conversions++ * VoltsPerCode) { Pace = 1.02 };
        Taken taken = Taken.From("ads1292r:rate=1000", chip.Options, 60);

        int[] offsets = [.. taken.Samples.Select((code, n) => code - n).OfType<int>()];
        Assert.Single(offsets.Distinct());
        Assert.InRange((double)offsets.Length / taken.Samples.Count, 0.95, 0.9999);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void Each_channel_has_its_millivolts(int gain)
    {
        var chip = new Ads1292REmulator(new Board(), (channel, _) => channel == 0 ? 0.002 : -0.001);
        Taken taken = Taken.From($"ads1292r:gain={gain},ecg=2,ecg=1", chip.Options, 1);

        Assert.Equal(-1, taken.Sink.Samples[0][0]!.Value * taken.Channels[0].Resolution!.Value.Millivolts, 0.001);
        Assert.Equal(2, taken.Sink.Samples[1][0]!.Value * taken.Channels[1].Resolution!.Value.Millivolts, 0.001);
    }

    [Theory]
    [InlineData("", 0b0100, 0, 1)]
    [InlineData("", 0b1000, 0, 1)]
    [InlineData("", 0b0010, 1, 0)]
    [InlineData(",lead-off=0", 0b1111, 0, 0)]
    public void A_loose_electrode_is_a_lead_off_on_its_channel(string settings, int off, int onFirst, int onSecond)
    {
        var chip =
            new Ads1292REmulator(new Board(), (_, t) => t / 1000) { ElectrodesOff = t => t is > 5 and < 9 ? off : 0 };
        Taken taken = Taken.From($"ads1292r:ecg=1,ecg=2{settings}", chip.Options, 12);

        Assert.Equal(onFirst, taken.Gaps(GapCause.LeadOff, 0).Count);
        Assert.Equal(onSecond, taken.Gaps(GapCause.LeadOff, 1).Count);
        Assert.All(taken.Gaps(GapCause.LeadOff, 1), gap => Assert.Equal(4.5, gap.To - gap.From, 0.01));
        Assert.Empty(taken.Notices);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void Unplugging_is_a_gap_after_which_time_is_still_right(double seconds)
    {
        var chip = new Ads1292REmulator(new Board(), (_, t) => t * 10_000 * VoltsPerCode) { Pace = 0.98 };
        chip.Unplug(20, 20 + seconds);
        Taken taken = Taken.From("ads1292r", chip.Options, 70);

        Assert.Single(taken.Gaps());
        Assert.InRange(taken.WorstSlipMs(10_000, int.MaxValue), 0, 4.2);
        Assert.Collection(taken.Notices, n => Assert.Contains("status word", n), n => Assert.Contains("is back", n));
    }

    [Theory]
    [InlineData(0x00, 17, "Its id is 0x00")]
    [InlineData(0x73, 5, "no pulse on GPIO 17")]
    public void Wrong_wiring_fails_at_once(byte id, int pin, string cause)
    {
        var chip = new Ads1292REmulator(new Board(), (_, _) => 0) { Id = id, ReadyPin = pin };

        Assert.Contains(cause, Assert.Throws<HrvEdgeException>(() => Sources.Open("ads1292r", chip.Options)).Message);
    }
}
