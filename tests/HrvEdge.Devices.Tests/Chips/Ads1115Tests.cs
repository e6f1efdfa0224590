using HrvEdge.Analysis;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests;

public class Ads1115Tests
{
    private const int Codes = 32_768;
    private const double VoltsPerCode = 4.096 / Codes;

    [Fact]
    public void The_emulator_follows_the_worked_example()
    {
        var board = new Board();
        var chip = new Ads1115Emulator(board, (input, _) => input == 0 ? 1.65 : 0);
        using var pins = new Gpio.Pins(board.Options.OpenGpio);
        var edges = new Sampling.ReadyEdges(pins, 17, board);
        string Ask(params string[] writes)
        {
            byte[] word = new byte[2];
            Array.ForEach(writes, bytes => chip.Write(Convert.FromHexString(bytes)));
            chip.Read(word);
            return Convert.ToHexString(word);
        }

        Assert.Equal(["8583", "8000", "7FFF"], [Ask("01"), Ask("02"), Ask("03")]);
        Assert.Equal("42E0", Ask("020000", "038000", "01C2E0"));
        board.Spend(1.0005);
        Assert.Equal(("3390", 860), (Ask("00"), edges.Count));

        // The conversion that is running ends with the old input.
        Ask("01D2E0");
        board.Spend(1 / 860.0);
        Assert.Equal("3390", Ask("00"));
        board.Spend(1 / 860.0);
        Assert.Equal("0000", Ask("00"));
        Assert.Throws<NotSupportedException>(() => Ask("001234"));
    }

    [Theory]
    [InlineData(128, 1)]
    [InlineData(250, 0.9)]
    [InlineData(475, 1.1)]
    [InlineData(860, 1.1)]
    public void Every_conversion_is_taken_once(int hertz, double pace)
    {
        Taken taken = Taken.From($"ads1115:ready=17,rate={hertz}", Counting(new Board(), pace).Options, 20);

        Assert.Empty(taken.Gaps());
        Assert.Empty(taken.Notices);
        taken.AssertNoneRepeatedOrSkipped(Codes);
        Assert.Equal(20 * hertz * pace, taken.Samples.Count, 2.0);
        Assert.Equal(hertz * pace, taken.Health!.RateHz, 0.01);
    }

    [Theory]
    [InlineData(250, 1)]
    [InlineData(475, 2)]
    [InlineData(860, 3)]
    [InlineData(860, 4)]
    public void A_busy_host_loses_samples_as_gaps_and_never_mistakes_one(int hertz, int seed)
    {
        var random = new Random(seed);
        double Delay(int oneIn, double most) =>
            (0.00008 * random.NextDouble()) + (random.Next(oneIn) == 0 ? most * random.NextDouble() : 0);
        var board = new Board
        {
            Lateness = _ => Delay(300, 0.02),
            EdgeDelay = _ => random.Next(200) == 0 ? null : 0.00003 + Delay(300, 0.02),
        };
        Ads1115Emulator chip = Counting(board, 1.05);
        chip.BeforeRead = () => board.Spend(Delay(500, 0.005));
        Taken taken = Taken.From($"ads1115:ready=17,rate={hertz}", chip.Options, 60);

        // Across the gaps too, each sample stands at the number of its conversion.
        int[] offsets = [.. taken.Samples.Select((code, n) => (code - n) & (Codes - 1)).OfType<int>()];
        Assert.Single(offsets.Distinct());
        Assert.InRange((double)offsets.Length / taken.Samples.Count, 0.95, 0.9999);
        Assert.Contains("too slow", Assert.Single(taken.Notices));
    }

    [Theory]
    [InlineData(128, 1.02, 0.3)]
    [InlineData(128, 0.95, 0.9)]
    [InlineData(250, 1.05, 0.7)]
    [InlineData(250, 0.99, 0.45)]
    [InlineData(475, 1.05, 0.5)]
    public void The_ticks_of_a_saturated_scheduler_are_not_taken_for_the_chips_beat(int hertz, double pace, double share)
    {
        // In every other second, this share of all wake-ups waits for the next tick of 4 ms.
        var random = new Random(hertz);
        double Delay(double due) => due % 2 > 1 && random.NextDouble() < share ? 0.004 - (due % 0.004) : 0.00003;
        var board = new Board { Lateness = Delay, EdgeDelay = due => Delay(due) };
        Taken taken = Taken.From($"ads1115:ready=17,rate={hertz}", Counting(board, pace).Options, 120);

        taken.AssertNoneRepeatedOrSkipped(Codes);
        Assert.InRange(taken.Samples.Count(sample => sample is not null), 0.3 * taken.Samples.Count, double.MaxValue);
    }

    [Fact]
    public void Late_and_lost_edges_alone_cost_nothing()
    {
        var random = new Random(1);
        var board = new Board { EdgeDelay = _ => random.Next(100) switch { 0 => null, 1 => 0.03, _ => 0.00005 } };
        Taken taken = Taken.From("ads1115:ready=17", Counting(board, 0.95).Options, 60);

        Assert.Empty(taken.Gaps());
        taken.AssertNoneRepeatedOrSkipped(Codes);
    }

    [Theory]
    [InlineData("ads1115:ready=17", 0.01, 0.8)]
    [InlineData("ads1115:ready=17", 40, 16)]
    [InlineData("ads1115", 0.01, 0.6)]
    [InlineData("ads1115", 40, 16)]
    public void Unplugging_is_a_gap_after_which_time_is_still_right(string spec, double seconds, double mostMore)
    {
        var chip = new Ads1115Emulator(new Board(), (_, t) => t * 10_000 % Codes * VoltsPerCode) { Pace = 1.05 };
        chip.Unplug(20, 20 + seconds);
        Taken taken = Taken.From(spec, chip.Options, 100);

        (double from, double to) = Assert.Single(taken.Gaps());
        Assert.InRange(from, 19.5, 20.01);
        Assert.InRange(to - from, seconds, seconds + mostMore);
        Assert.InRange(taken.WorstSlipMs(10_000, Codes), 0, 4.1);
        Assert.Collection(taken.Notices, n => Assert.Contains("Trying again", n), n => Assert.Contains("is back", n));
    }

    [Fact]
    public void A_chip_that_stops_converting_repeats_nothing()
    {
        var board = new Board();
        Ads1115Emulator chip = Counting(board);
        chip.Unplug(10, 10);
        Taken taken = Taken.From("ads1115:ready=17", chip.Options, 20);

        taken.AssertNoneRepeatedOrSkipped(Codes);
        Assert.InRange(Assert.Single(taken.Gaps()).To, 10, 11);
        Assert.Contains("no pulse on GPIO 17", taken.Notices[0]);
    }

    [Fact]
    public void A_long_pause_of_the_host_is_a_gap_of_its_length()
    {
        var board = new Board { Lateness = due => due is > 10 and < 10.005 ? 3 : 0 };
        var chip = new Ads1115Emulator(board, (_, t) => t * 10_000 % Codes * VoltsPerCode) { Pace = 0.95 };
        Taken taken = Taken.From("ads1115:ready=17", chip.Options, 30);

        Assert.Single(taken.Gaps());
        Assert.InRange(taken.WorstSlipMs(10_000, Codes), 0, 4.3);
    }

    [Theory]
    [InlineData("ecg=a2", 100_000, 0.9)]
    [InlineData("ecg=a2,ppg=1", 400_000, 0.9)]
    [InlineData("ecg=a2,ppg=1,ppg=4,rate=100", 100_000, 1.1)]
    public void Without_a_ready_pin_each_sample_is_a_conversion_of_its_own(string settings, int busHertz, double pace)
    {
        int[] counts = new int[4];
        var chip = new Ads1115Emulator(
            new Board(), (i, _) => ((i * 8000) + (counts[i]++ % 8000)) * VoltsPerCode / 2, 0x4A)
        {
            Pace = pace,
            BusHertz = busHertz,
        };
        SourceOptions options = chip.Options with { OpenGpio = () => throw new InvalidOperationException("No GPIO.") };
        Taken taken = Taken.From($"ads1115:address=0x4A,range=2.048,{settings}", options, 10);

        int[] inputs = [2, 0, 3];
        Assert.All(taken.Sink.Samples, (samples, channel) => Assert.Equal(
            Enumerable.Range(inputs[channel] * 8000, (int)taken.Channels[0].Hertz * 10).Cast<int?>(), samples));
        Assert.Empty(taken.Notices);
    }

    [Fact]
    public void Two_inputs_on_a_slow_bus_say_how_to_mend_it() => Assert.Contains(
        "400 kHz", Assert.Single(Taken.From("ads1115:ecg=1,ppg=2", Counting(new Board()).Options, 5).Notices));

    [Fact]
    public void A_chip_that_was_left_running_is_taken_over_and_left_at_rest()
    {
        var board = new Board();
        var chip = new Ads1115Emulator(board, (input, t) => input == 0 ? 1 + (t % 1) : 0);
        chip.Write([0x01, 0x52, 0x00]);
        Taken taken = Taken.From("ads1115", chip.Options, 1);
        Taken.From("ads1115:ready=17", chip.Options, 1);
        board.Spend(0.01);

        Assert.All(taken.Samples, code => Assert.InRange(code ?? 0, 8000, 16_000));
        Assert.False(chip.IsConverting);
        Assert.Empty(board.Gpio.OpenPins);
    }

    [Theory]
    [InlineData("ads1115:address=0x49", "ADS1115 on /dev/i2c-1 at 0x49 cannot be read (Error 121")]
    [InlineData("ads1115:ready=4", "no pulse on GPIO 4")]
    [InlineData("ads1115:ready=17,rate=128", "pulses at 1600 Hz, not 128")]
    public void Wrong_wiring_or_an_ADS1015_fails_at_once(string spec, string cause)
    {
        var chip =
            new Ads1115Emulator(new Board(), (_, _) => 1) { Rates = [128, 250, 490, 920, 1600, 2400, 3300, 3300] };

        Assert.Contains(cause, Assert.Throws<HrvEdgeException>(() => Sources.Open(spec, chip.Options)).Message);
    }

    private static Ads1115Emulator Counting(Board board, double pace = 1)
    {
        int conversions = 0;
        return new Ads1115Emulator(board, (_, _) => conversions++ % Codes * VoltsPerCode) { Pace = pace };
    }
}
