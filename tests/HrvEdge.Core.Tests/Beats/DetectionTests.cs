using HrvEdge.Devices.Simulation;
using static HrvEdge.Core.SignalKind;

namespace HrvEdge.Core.Tests.Beats;

/// <summary>The default detectors on a simulated heart, whose beat times are known.</summary>
public class DetectionTests
{
    private const double Seconds = 60;
    private static readonly HeartOptions Usual = new() { Noise = 0.01 };

    [Theory]
    [InlineData(Ecg, 100)]
    [InlineData(Ecg, 125)]
    [InlineData(Ecg, 128)]
    [InlineData(Ecg, 360)]
    [InlineData(Ecg, 513.625)]
    [InlineData(Ecg, 2000)]
    [InlineData(Ppg, 25)]
    [InlineData(Ppg, 64)]
    [InlineData(Ppg, 199.7)]
    [InlineData(Ppg, 2000)]
    public void Any_rate_finds_every_beat_from_the_first(SignalKind kind, double hertz)
    {
        var heart = new SimulatedHeart(Usual);
        Found found = Found.In(heart.Samples(kind, hertz, Seconds), kind, hertz);

        double errorMs = found.AssertFinds(heart.PeakTimes(kind, Seconds)).IntervalErrorMs!.Value;
        Assert.InRange(errorMs, 0, kind == Ecg ? 1 : 5);
        Assert.All(found.Beats, beat => Assert.Equal(BeatLabel.Normal, beat.Label));
        Assert.Equal([SignalState.Good], found.States.Select(change => change.State));
        Assert.Equal(Seconds * 1e6, found.SettledUs, 1e6 / hertz);
    }

    [Fact]
    public void An_ECG_beat_is_timed_on_its_R_peak()
    {
        var heart = new SimulatedHeart(Usual);
        double[] truth = heart.PeakTimes(Ecg, Seconds);

        Assert.All(Found.In(heart.Samples(Ecg, 250, Seconds), Ecg, 250).Times, time =>
            Assert.InRange(truth.Min(t => Math.Abs(t - time)), 0, 0.004));
    }

    [Theory]
    [InlineData(Ecg, 30)]
    [InlineData(Ecg, 42)]
    [InlineData(Ecg, 120)]
    [InlineData(Ecg, 180)]
    [InlineData(Ecg, 220)]
    [InlineData(Ppg, 30)]
    [InlineData(Ppg, 42)]
    [InlineData(Ppg, 120)]
    [InlineData(Ppg, 180)]
    [InlineData(Ppg, 220)]
    public void Any_heart_rate_is_found_in_time_and_trusted(SignalKind kind, double bpm)
    {
        var heart = new SimulatedHeart(Usual with { BeatsPerMinute = bpm });
        Found found = Found.In(heart.Samples(kind, 250, 120), kind, 250);

        found.AssertFinds(heart.PeakTimes(kind, 120));
        Assert.InRange(found.Delays.Max(), 0, 3);
        Assert.InRange(found.Delays.Count(delay => delay <= 1), 0.95 * found.Beats.Count, found.Beats.Count);
        Assert.InRange(found.Quality.CoveragePercent, 95, 100);
        Assert.Null(found.Quality.VariabilityDoubt);
    }

    [Theory]
    [InlineData(Ecg, 70, 200)]
    [InlineData(Ecg, 180, 45)]
    [InlineData(Ppg, 70, 180)]
    [InlineData(Ppg, 160, 50)]
    public void A_sudden_change_of_rate_is_not_halved_or_doubled(SignalKind kind, double before, double after)
    {
        var second = new SimulatedHeart(Usual with { BeatsPerMinute = after });
        int[] first = new SimulatedHeart(Usual with { BeatsPerMinute = before }).Samples(kind, 250, 30);
        Found found = Found.In([.. first, .. second.Samples(kind, 250, 30)], kind, 250);

        found.AssertFinds([.. second.PeakTimes(kind, 30).Select(time => time + 30)], from: 35);
    }

    [Theory]
    [InlineData(Ecg, 0.03, 128)]
    [InlineData(Ecg, -1, 0)]
    [InlineData(Ecg, 5000, 1_000_000_000)]
    [InlineData(Ecg, -5000, -8_000_000)]
    [InlineData(Ppg, 0.1, 512)]
    [InlineData(Ppg, -0.8, 140_000)]
    [InlineData(Ppg, 7000, 0)]
    public void Gain_offset_and_polarity_do_not_move_the_beats(SignalKind kind, double gain, int offset)
    {
        int[] samples = new SimulatedHeart(Usual).Samples(kind, 250, 30);
        Found plain = Found.In(samples, kind, 250);
        Found changed = Found.In([.. samples.Select(sample => offset + (int)Math.Round(gain * sample))], kind, 250);

        Assert.Equal(plain.Times, changed.Times, (a, b) => Math.Abs(a - b) <= 1 / 250.0);
        Assert.False(plain.IsInverted);
        Assert.Equal(gain < 0, changed.IsInverted);
    }

    [Theory]
    [InlineData(Ecg, 100, 60)]
    [InlineData(Ecg, 125, 50)]
    [InlineData(Ecg, 128, 60)]
    [InlineData(Ecg, 250, 49.8)]
    [InlineData(Ecg, 1000, 60.2)]
    [InlineData(Ppg, 200, 50)]
    [InlineData(Ppg, 200, 60)]
    public void Mains_hum_as_high_as_the_beats_is_ignored(SignalKind kind, double hertz, double mainsHertz)
    {
        var heart =
            new SimulatedHeart(Usual with { Mains = 0.5, MainsHertz = mainsHertz, Wander = kind == Ecg ? 1 : 0.2 });
        Found found = Found.In(heart.Samples(kind, hertz, Seconds), kind, hertz);

        Assert.InRange(
            found.AssertFinds(heart.PeakTimes(kind, Seconds)).IntervalErrorMs!.Value, 0, kind == Ecg ? 1 : 6);
        Assert.Null(found.Quality.VariabilityDoubt);
    }

    [Theory]
    [InlineData(60, 1.3, 1)]
    [InlineData(60, 2, 1.3)]
    [InlineData(60, 1.3, 0.6)]
    [InlineData(100, 1.3, 1)]
    [InlineData(45, -1.3, 0.8)]
    public void Tall_T_waves_are_not_beats(double bpm, double height, double width)
    {
        var heart = new SimulatedHeart(Usual with { BeatsPerMinute = bpm, TWaveHeight = height, TWaveWidth = width });
        Found found = Found.In(heart.Samples(Ecg, 250, Seconds), Ecg, 250);

        found.AssertFinds(heart.PeakTimes(Ecg, Seconds));
        Assert.Null(found.Quality.VariabilityDoubt);
    }

    [Theory]
    [InlineData(Ecg)]
    [InlineData(Ppg)]
    public void Beats_that_vary_threefold_in_height_are_all_normal(SignalKind kind)
    {
        var heart = new SimulatedHeart(Usual with { HeightModulation = 0.5 });
        Found found = Found.In(heart.Samples(kind, 250, Seconds), kind, 250);

        found.AssertFinds(heart.PeakTimes(kind, Seconds));
        Assert.InRange(found.Quality.CoveragePercent, 95, 100);
    }

    [Theory]
    [InlineData(Ecg, 2)]
    [InlineData(Ppg, 8)]
    public void Clipped_tops_are_still_found_and_timed(SignalKind kind, double mostErrorMs)
    {
        var heart = new SimulatedHeart(Usual);
        Found found =
            Found.In([.. heart.Samples(kind, 250, Seconds).Select(sample => Math.Min(sample, 600))], kind, 250);

        Assert.InRange(found.AssertFinds(heart.PeakTimes(kind, Seconds)).IntervalErrorMs!.Value, 0, mostErrorMs);
    }

    [Theory]
    [InlineData(Ecg, 360)]
    [InlineData(Ppg, 25)]
    public void Block_size_changes_nothing(SignalKind kind, double hertz)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            var heart =
                new SimulatedHeart(new HeartOptions { Seed = seed, Noise = 0.04 * seed, VentricularEctopics = 0.1 });
            int[] samples = heart.Samples(kind, hertz, Seconds);
            (int, int) gap = (samples.Length / 2, (samples.Length / 2) + random.Next(1, 200));
            Found single = Found.In(samples, kind, hertz, () => 1, gap);
            Found blocks = Found.In(samples, kind, hertz, () => random.Next(1, 3000), gap);

            Assert.NotEmpty(single.Beats);
            Assert.Equal(single.Beats, blocks.Beats);
            Assert.Equal(single.States, blocks.States);
        }
    }

    [Theory]
    [InlineData(Ecg)]
    [InlineData(Ppg)]
    public void Nothing_is_allocated_after_construction(SignalKind kind)
    {
        int[] samples =
            new SimulatedHeart(Usual with { Noise = 0.1, VentricularEctopics = 0.1 }).Samples(kind, 500, Seconds);
        var counter = new Counter();
        var finder = new BeatFinder(SampleRate.FromHertz(500), kind, counter);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            finder.Push(samples, 0, samples.Length);
            finder.Skip(5000, SignalState.Gap);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first pass lets the runtime load types.
        Allocated();
        Assert.Equal(0, Allocated());
        Assert.InRange(counter.Beats, 120, 160);
    }

    private sealed class Counter : IBeatSink
    {
        public int Beats { get; private set; }

        public void OnBeat(Beat beat) => Beats++;

        public void OnState(long timeUs, SignalState state)
        {
        }

        public void OnSettled(long timeUs)
        {
        }
    }
}
