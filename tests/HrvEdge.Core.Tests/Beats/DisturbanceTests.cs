using HrvEdge.Devices.Simulation;
using static HrvEdge.Core.SignalKind;

namespace HrvEdge.Core.Tests.Beats;

/// <summary>
/// Flat lines, gaps, noise and changes of gain: the right state during them, and a quick return after.
/// </summary>
public class DisturbanceTests
{
    private const int Hertz = 200;
    private static readonly SimulatedHeart Heart = new(new HeartOptions { Noise = 0.01 });

    public static MatrixTheoryData<SignalKind, string, int> Disturbances => new(
        [Ecg, Ppg], ["flat", "rail", "noise", "motion", "square", "spikes", "faint"], [1, 4, 20, 300]);

    [Theory]
    [MemberData(nameof(Disturbances))]
    public void Beats_are_normal_again_within_five_seconds(SignalKind kind, string disturbance, int seconds)
    {
        int[] samples = Heart.Samples(kind, Hertz, seconds + 50);
        Disturb(samples.AsSpan(20 * Hertz, seconds * Hertz), disturbance);
        Found found = Found.In(samples, kind, Hertz);

        AssertNormalFrom(found, Heart.PeakTimes(kind, seconds + 50), 20 + seconds + 5);
        Assert.InRange(found.Delays.Max(), 0, 3);
    }

    [Theory]
    [InlineData(Ecg, 100, 1)]
    [InlineData(Ecg, 5, 1)]
    [InlineData(Ecg, 1, 5)]
    [InlineData(Ecg, 1, 100)]
    [InlineData(Ecg, 1, -1)]
    [InlineData(Ppg, 100, 1)]
    [InlineData(Ppg, 5, 1)]
    [InlineData(Ppg, 1, 100)]
    public void A_lasting_change_of_gain_is_followed_within_five_seconds(SignalKind kind, int before, int after)
    {
        int[] samples =
            [.. Heart.Samples(kind, Hertz, 80).Select((sample, i) => sample * (i < 50 * Hertz ? before : after))];

        AssertNormalFrom(Found.In(samples, kind, Hertz), Heart.PeakTimes(kind, 80), 55);
    }

    [Theory]
    [InlineData(Ecg, 0)]
    [InlineData(Ecg, 30)]
    [InlineData(Ppg, 0)]
    [InlineData(Ppg, 30)]
    public void A_flat_minute_has_no_beats(SignalKind kind, int start)
    {
        int[] samples = Heart.Samples(kind, Hertz, 120);
        samples.AsSpan(start * Hertz, 60 * Hertz).Fill(-1500);
        Found found = Found.In(samples, kind, Hertz);

        Assert.DoesNotContain(found.Times, time => time > start - 0.05 && time < start + 60.05);
        Assert.Equal(SignalState.Flat, found.StateAt(start + 0.5));
        Assert.Equal(SignalState.Flat, found.StateAt(start + 59.9));
        Assert.Equal(0, found.Beats.First(beat => beat.TimeUs > (start + 60) * 1e6).IntervalUs);
        AssertNormalFrom(found, Heart.PeakTimes(kind, 120), start + 62);
    }

    [Theory]
    [InlineData(Ecg, 1, SignalState.Gap)]
    [InlineData(Ecg, 10 * Hertz, SignalState.Gap)]
    [InlineData(Ppg, 10 * Hertz, SignalState.LeadOff)]
    public void A_gap_keeps_the_time_axis_and_no_interval_spans_it(SignalKind kind, int length, SignalState cause)
    {
        double end = 10 + ((double)length / Hertz);
        Found found =
            Found.In(Heart.Samples(kind, Hertz, 30), kind, Hertz, null, (10 * Hertz, (10 * Hertz) + length), cause);

        found.AssertFinds(Heart.PeakTimes(kind, 30), to: 9.7);
        found.AssertFinds(Heart.PeakTimes(kind, 30), from: end + 0.3);
        Assert.DoesNotContain(found.Times, time => time >= 10 && time < end);
        Assert.Equal(0, found.Beats.First(beat => beat.TimeUs > end * 1e6).IntervalUs);
        Assert.Equal(100 * (end - 10) / 30, found.Quality.StatePercent[cause], 0.01);
        Assert.InRange(found.Quality.CoveragePercent, 100 * (40 - end - 4) / 30, 100 * (40 - end) / 30);
    }

    [Theory]
    [InlineData(Ecg, "noise")]
    [InlineData(Ecg, "motion")]
    [InlineData(Ecg, "spikes")]
    [InlineData(Ecg, "hum")]
    [InlineData(Ecg, "flat")]
    [InlineData(Ppg, "noise")]
    [InlineData(Ppg, "motion")]
    [InlineData(Ppg, "spikes")]
    [InlineData(Ppg, "hum")]
    [InlineData(Ppg, "flat")]
    public void A_signal_without_a_heart_gives_no_number(SignalKind kind, string disturbance)
    {
        int[] samples = new int[120 * Hertz];
        Disturb(samples, disturbance);
        Found found = Found.In(samples, kind, Hertz);

        Assert.NotNull(found.Quality.RateDoubt);
        Assert.NotNull(found.Quality.VariabilityDoubt);
        Assert.NotEqual(SignalState.Good, found.Quality.State);
    }

    [Fact]
    public void Resting_on_a_rail_is_called_clipped()
    {
        int[] samples = Heart.Samples(Ecg, Hertz, 40);
        samples.AsSpan(20 * Hertz, 3 * Hertz / 2).Fill(2047);
        Found found = Found.In(samples, Ecg, Hertz);

        Assert.Equal(SignalState.Good, found.StateAt(18));
        Assert.Equal(SignalState.Clipped, found.StateAt(21));
        Assert.DoesNotContain(
            found.Beats, beat => beat.IsNormalToNormal && beat.TimeUs is > 20_000_000 and < 22_000_000);
    }

    [Fact]
    public void Any_integers_at_all_keep_the_promises_to_the_sink()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            SignalKind kind = seed % 2 == 0 ? Ecg : Ppg;
            double hertz = (kind == Ecg ? 90 : 22.5) + (random.NextDouble() * random.Next(1000));
            int[] samples = Heart.Samples(kind, hertz, 40);
            for (int piece = 0; piece < 8; piece++)
            {
                int start = random.Next(samples.Length);
                int size = (int)Math.Min(int.MaxValue, 1L << random.Next(33));
                int hold = 1 << random.Next(10);
                for (int i = start; i < Math.Min(samples.Length, start + (5 * hertz)); i++)
                {
                    samples[i] = (i - start) % hold == 0 ? random.Next(-size, size) : samples[i - 1];
                }
            }

            int gap = random.Next(samples.Length - 1000 < 1 ? 1 : samples.Length - 1000);
            Found found = Found.In(samples, kind, hertz, null, (gap, gap + random.Next(1, 800)));

            Assert.Equal(samples.Length / hertz, found.SettledUs / 1e6, 0.002);
            Assert.All(found.Delays, delay => Assert.InRange(delay, 0, 3));
        }
    }

    private static void AssertNormalFrom(Found found, double[] truth, double seconds)
    {
        found.AssertFinds(truth, from: seconds);
        Assert.All(
            found.Beats.Where(beat => beat.TimeUs > seconds * 1e6 && beat.TimeUs < found.SettledUs - 500_000),
            beat => Assert.Equal((beat.TimeUs, BeatLabel.Normal), (beat.TimeUs, beat.Label)));
        Assert.Equal(SignalState.Good, found.StateAt(seconds));
        Assert.Contains(found.Beats, beat =>
            beat.IsNormalToNormal && beat.TimeUs < (seconds + 1) * 1e6 && beat.TimeUs > (seconds - 1) * 1e6);
    }

    private static void Disturb(Span<int> samples, string disturbance)
    {
        var random = new Random(samples.Length);
        double position = 0, speed = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            speed += (400 * (random.NextDouble() - 0.5)) - (0.1 * speed) - (0.01 * position);
            position += speed;
            samples[i] = disturbance switch
            {
                "flat" => 0,
                "rail" => 30_000,
                "noise" => samples[i] + random.Next(-20_000, 20_000),
                "motion" => samples[i] + (int)(2 * position),
                "square" => i / (Hertz / 3) % 2 == 0 ? 20_000 : -20_000,
                "spikes" => samples[i] + random.Next(-20, 20)
                    + (random.Next(Hertz / 3) == 0 ? random.Next(-50_000, 50_000) : 0),
                "hum" => (int)(500 * Math.Sin(Math.Tau * 50.1 * i / Hertz)) + random.Next(-5, 5),
                _ => random.Next(-4, 5),
            };
        }
    }
}
