using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests;

public class Max30102Tests
{
    // At the usual 7 mA and 4096 nA.
    private const double LightPerCode = 4096.0 / 7 / (1 << 18);

    [Fact]
    public void The_emulator_follows_the_worked_example()
    {
        var board = new Board();
        var chip = new Max30102Emulator(board, (led, _) => (led + 1) * 100_000 * LightPerCode);
        string Ask(byte register, int count)
        {
            byte[] bytes = new byte[count];
            chip.Write([register]);
            chip.Read(bytes);
            return Convert.ToHexString(bytes);
        }

        Assert.Equal(["15", "01", "00"], [Ask(0xFF, 1), Ask(0x00, 1), Ask(0x00, 1)]);
        Array.ForEach(["0840", "0A2F", "0C2323", "0903"], bytes => chip.Write(Convert.FromHexString(bytes)));
        board.Spend(0.325);
        Assert.Equal("000000", Ask(0x04, 3));
        board.Spend(0.05);
        Assert.Equal("000500", Ask(0x04, 3));
        board.Spend(1);
        Assert.Equal("001F00", Ask(0x04, 3));

        // 01 86 A0 03 0D 40, with the undefined bits set.
        Assert.Equal(["FD86A0FF0D40", "000001"], [Ask(0x07, 6), Ask(0x04, 3)]);
        Assert.Throws<NotSupportedException>(() => Ask(0x07, 3));
        Assert.Throws<NotSupportedException>(() => chip.Write([0x09, 0x40, 0x2F]));
    }

    [Theory]
    [InlineData(50, 0.95)]
    [InlineData(100, 1)]
    [InlineData(100, 1.05)]
    [InlineData(200, 0.98)]
    [InlineData(400, 1.05)]
    public void Both_lights_keep_time_and_point_up_as_less_comes_back(int hertz, double pace)
    {
        var chip = new Max30102Emulator(new Board(), (led, t) => Fading(t) / (2 - led)) { Pace = pace };
        Taken taken = Taken.From($"max30102:ppg=ir,ppg=red,rate={hertz}", chip.Options, 90);

        Assert.Empty(taken.Gaps());
        Assert.Empty(taken.Notices);
        Assert.InRange(taken.WorstSlipMs(2000, 1 << 18, fromSeconds: 60), 0, 2);
        Assert.Equal(90 * hertz * pace, taken.Samples.Count, 2.0);
        Assert.Equal(-250_000, taken.Samples[0]!.Value, 200.0);
        Assert.Equal(-125_000, taken.Sink.Samples[1][0]!.Value, 100.0);
        Assert.False(chip.IsLit);
    }

    [Theory]
    [InlineData(0.2, false, 0)]
    [InlineData(0.35, false, 1)]
    [InlineData(5, false, 1)]
    [InlineData(0.5, true, 1)]
    public void An_overflow_is_a_gap_of_its_true_length(double pause, bool isBetweenReads, int gaps)
    {
        var board = new Board { Lateness = due => due is > 30 and < 30.05 && !isBetweenReads ? pause : 0 };
        var chip = new Max30102Emulator(board, (_, t) => Fading(t)) { Pace = 1.05 };
        double lastRead = 0;
        chip.BeforeRead = () =>
        {
            if (board.Seconds is > 30 and < 30.05 && isBetweenReads && board.Seconds - lastRead < 0.01)
            {
                board.Spend(pause);
            }

            lastRead = board.Seconds;
        };
        Taken taken = Taken.From("max30102", chip.Options, 60);

        Assert.Equal((gaps, gaps), (taken.Gaps().Count, taken.Notices.Count));
        Assert.InRange(taken.WorstSlipMs(2000, 1 << 18, fromSeconds: 20), 0, 10);
    }

    [Theory]
    [InlineData("max30102", false, 1)]
    [InlineData("max30102:current=20,range=16384", false, 1)]
    [InlineData("max30102:finger=0", false, 0)]
    [InlineData("max30102", true, 1)]
    public void A_lifted_finger_or_sunlight_is_a_lead_off(string spec, bool isDazzled, int count)
    {
        static bool IsOff(double t) => t is > 5 and < 15;
        var chip = new Max30102Emulator(new Board(), (_, t) => IsOff(t) && !isDazzled ? t : Fading(t))
        {
            IsDazzled = t => isDazzled && IsOff(t),
        };
        Taken taken = Taken.From(spec, chip.Options, 20);

        Assert.Equal(count, taken.Gaps(GapCause.LeadOff).Count);
        Assert.All(taken.Gaps(GapCause.LeadOff), gap => Assert.True(gap is ( > 4.9 and < 5.1, > 15.4 and < 15.6)));
        Assert.Empty(taken.Notices);
    }

    [Theory]
    [InlineData(0, "supply has dipped")]
    [InlineData(20, "Error 121")]
    [InlineData(-1, "gives no samples")]
    public void A_dip_a_pulled_plug_or_a_hung_chip_is_a_gap(double seconds, string cause)
    {
        var board = new Board();
        var chip = new Max30102Emulator(board, (_, t) => Fading(t)) { Pace = 0.95 };
        board.At(30, seconds < 0 ? chip.Halt : () => chip.Unplug(30, 30 + seconds));
        Taken taken = Taken.From("max30102", chip.Options, 80);

        Assert.InRange(Assert.Single(taken.Gaps()).To, 30 + seconds, 62);
        Assert.InRange(taken.WorstSlipMs(2000, 1 << 18, fromSeconds: 20), 0, 11);
        Assert.Collection(taken.Notices, n => Assert.Contains(cause, n), n => Assert.Contains("is back", n));
    }

    [Theory]
    [InlineData(0x11, "It is a MAX30100")]
    [InlineData(0x00, "part id is 0x00")]
    public void Another_chip_is_named(byte id, string cause)
    {
        var chip = new Max30102Emulator(new Board(), (_, _) => 0) { PartId = id };

        Assert.Contains(cause, Assert.Throws<HrvEdgeException>(() => Sources.Open("max30102", chip.Options)).Message);
    }

    // 2000 counts less each second.
    private static double Fading(double seconds) => (250_000 - (2000 * seconds)) * LightPerCode;
}
