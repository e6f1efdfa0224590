using HrvEdge.Analysis.Quality;
using HrvEdge.Devices.Simulation;
using static HrvEdge.Core.SignalKind;

namespace HrvEdge.Core.Tests.Beats;

public class LabelTests
{
    [Theory]
    [InlineData(Ecg, 0.1, 0)]
    [InlineData(Ecg, 0, 0.1)]
    [InlineData(Ecg, 0.06, 0.06)]
    [InlineData(Ppg, 0, 0.08)]
    public void Ectopic_beats_and_only_they_are_labelled_so(SignalKind kind, double ventricular, double atrial)
    {
        var heart = new SimulatedHeart(
            new HeartOptions { Noise = 0.01, VentricularEctopics = ventricular, AtrialEctopics = atrial });
        SimulatedBeat[] truth = heart.Beats(300);
        Found found = Found.In(heart.Samples(kind, 250, 300), kind, 250);

        found.AssertFinds(heart.PeakTimes(kind, 300));
        Assert.InRange(truth.Count(beat => beat.IsEctopic), 15, 60);
        Assert.All(found.Beats.Skip(4).SkipLast(1), beat =>
        {
            SimulatedBeat nearest =
                truth.MinBy(t => Math.Abs((kind == Ecg ? t.Seconds : t.PulseSeconds) - (beat.TimeUs / 1e6)));
            Assert.Equal((beat.TimeUs, nearest.IsEctopic), (beat.TimeUs, beat.Label != BeatLabel.Normal));
        });
    }

    [Fact]
    public void In_bigeminy_the_sinus_beat_is_told_from_the_other_and_HRV_is_withheld()
    {
        // Half a second after each sinus beat comes one that is upside down and twice as wide.
        var steady = new HeartOptions { Noise = 0.01, BreathingDepth = 0, LfDepth = 0, Jitter = 0 };
        var sinus = new SimulatedHeart(steady with { BeatsPerMinute = 35 });
        int[] wide = new SimulatedHeart(steady with { BeatsPerMinute = 70, Seed = 2 }).Samples(Ecg, 500, 30);
        Found found = Found.In([.. sinus.Samples(Ecg, 250, 60).Zip(wide, (a, b) => a - (2 * b))], Ecg, 250);

        double[] sinusTimes = sinus.PeakTimes(Ecg, 60);
        Assert.InRange(found.Beats.Count, 69, 70);
        Assert.All(found.Beats.Skip(6).SkipLast(1), beat =>
            Assert.Equal(
                sinusTimes.Any(t => Math.Abs(t - (beat.TimeUs / 1e6)) < 0.05), beat.Label == BeatLabel.Normal));
        Assert.Equal(SignalState.IrregularRhythm, found.Quality.State);
        Assert.NotNull(found.Quality.VariabilityDoubt);
    }

    public static MatrixTheoryData<string, (double, double, double, double)> LargeVariability => new(
        ["ecg", "ppg", "intervals"],
        [(60, 6, 0.25, 0.02), (55, 4.5, 0.3, 0.02), (42, 12, 0.14, 0.08), (48, 10, 0.18, 0.06), (50, 15, 0.12, 0.05)]);

    [Theory]
    [MemberData(nameof(LargeVariability))]
    public void Deep_breathing_and_an_athletes_variability_survive(
        string input, (double Bpm, double Breaths, double Depth, double LfDepth) subject)
    {
        var heart = new SimulatedHeart(new HeartOptions
        {
            BeatsPerMinute = subject.Bpm,
            BreathsPerMinute = subject.Breaths,
            BreathingDepth = subject.Depth,
            LfDepth = subject.LfDepth,
            Jitter = 0.01,
            Noise = 0.005,
        });
        double[] intervals = Differences(heart.PeakTimes(Ecg, 300).Select(seconds => seconds * 1000));
        double rmssd = Math.Sqrt(Differences(intervals).Average(step => step * step));
        SignalKind kind = input == "ecg" ? Ecg : Ppg;
        Found found =
            input == "intervals" ? Found.FromIntervals(intervals) : Found.In(heart.Samples(kind, 125, 300), kind, 125);

        Assert.InRange(rmssd, 100, 300);
        Assert.InRange(found.Quality.CoveragePercent, 96, 100);
        Assert.Equal(rmssd, found.RmssdMs, 0.03 * rmssd);
        Assert.Null(found.Quality.VariabilityDoubt);
    }

    [Fact]
    public void A_missed_beat_spoils_one_interval_and_an_extra_beat_two()
    {
        List<double> intervals = Sinus(200);
        intervals[150] -= 300;
        intervals.Insert(150, 300);
        intervals[50] += intervals[51];
        intervals.RemoveAt(51);

        Assert.Equal(
            [(51, BeatLabel.Normal, BeatReason.MissedBeat), (150, BeatLabel.Doubtful, BeatReason.ExtraBeat), (151, BeatLabel.Normal, BeatReason.None)],
            LeftOut(Found.FromIntervals(intervals)));
    }

    [Theory]
    [InlineData(-250, 250, BeatLabel.Ectopic)]
    [InlineData(-150, 0, BeatLabel.Ectopic)]
    [InlineData(250, -250, BeatLabel.Doubtful)]
    public void A_displaced_beat_spoils_the_intervals_on_both_sides(double first, double second, BeatLabel label)
    {
        List<double> intervals = Sinus(200);
        intervals[100] += first;
        intervals[101] += second;

        Assert.Equal([(101, label), (102, BeatLabel.Normal)], LeftOut(Found.FromIntervals(intervals)).Select(
            beat => (beat.Index, beat.Label)));
    }

    [Theory]
    [InlineData(760, true)]
    [InlineData(750, false)]
    [InlineData(1320, true)]
    [InlineData(1330, false)]
    public void Until_the_subject_is_known_Kamaths_limits_hold(double intervalMs, bool normal) =>
        Assert.Equal(normal, Found.FromIntervals(
            [1000, 1000, intervalMs, Math.Min(intervalMs, 1000), 1000]).Beats[3].IsNormalToNormal);

    [Fact]
    public void Over_1800_ms_is_a_skipped_beat_unless_the_rhythm_is_that_slow()
    {
        Assert.True(Found.FromIntervals([1790]).Beats[1].IsNormalToNormal);
        Assert.Equal(BeatReason.MissedBeat, Found.FromIntervals([1810]).Beats[1].Reason);
        Assert.Empty(LeftOut(Found.FromIntervals([2000, 2040, 1980, 2010])));
    }

    [Fact]
    public void No_difference_is_taken_across_a_gap()
    {
        Found found = Found.FromIntervals([800, 810, double.NaN, 1000, 1010]);

        Assert.Equal(10, found.RmssdMs, 1e-9);
        Assert.Equal(SignalState.Gap, found.StateAt(4));
    }

    [Theory]
    [InlineData(500)]
    [InlineData(1300)]
    public void A_sudden_lasting_change_of_rate_is_followed(double newMs)
    {
        Found found = Found.FromIntervals([.. Sinus(60), .. Enumerable.Repeat(newMs, 60)]);

        Assert.All(found.Beats.Where(beat => beat.TimeUs > found.Beats[60].TimeUs + 7_000_000), beat =>
            Assert.True(beat.IsNormalToNormal));
    }

    [Fact]
    public void A_constant_rhythm_is_normal_and_an_alternating_one_is_withheld()
    {
        Assert.Empty(LeftOut(Found.FromIntervals(Enumerable.Repeat(800.0, 300))));
        Assert.NotNull(Found.FromIntervals(
            Enumerable.Range(0, 300).Select(i => i % 2 == 0 ? 550.0 : 1050)).Quality.VariabilityDoubt);
        Assert.NotNull(Found.FromIntervals(
            Enumerable.Range(0, 300).Select(i => i % 2 == 0 ? 720.0 : 880)).Quality.VariabilityDoubt);
    }

    [Theory]
    [InlineData(60, 10, "long and short intervals alternate")]
    [InlineData(1500, 300, "minutes with an irregular rhythm")]
    [InlineData(15_000, 10, null)]
    public void A_run_of_alternation_withholds_a_span_only_if_it_changes_the_result(int sinus, int run, string? doubt)
    {
        Beat[] beats = BeatsCalledNormal([.. Sinus(sinus), .. Enumerable.Range(0, run).Select(i => i % 2 == 0 ? 650.0 : 950)]);

        SpanQuality quality = QualityAssessor.Assess(beats, [new(0, SignalState.Good)], 0, beats[^1].TimeUs + 1);

        Assert.Matches(doubt ?? "^$", quality.VariabilityDoubt ?? "");
    }

    [Fact]
    public void Fibrillation_is_an_irregular_rhythm()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            Found found = Found.FromIntervals(
                Enumerable.Range(0, 200).Select(_ => 450 + (250 * (random.NextDouble() + random.NextDouble()))));

            Assert.Equal(SignalState.IrregularRhythm, found.Quality.State);
            Assert.Contains("irregular", found.Quality.VariabilityDoubt);
        }
    }

    [Fact]
    public void A_noisy_pulse_gives_a_rate_but_no_variability()
    {
        var heart = new SimulatedHeart(new HeartOptions { Noise = 0.12, BreathingDepth = 0.01, LfDepth = 0.01 });
        Found found = Found.In(heart.Samples(Ppg, 50, 60), Ppg, 50);

        Assert.Null(found.Quality.RateDoubt);
        Assert.NotNull(found.Quality.VariabilityDoubt);
    }

    private static List<double> Sinus(int count) =>
        [.. Enumerable.Range(0, count).Select(
            j => Math.Round(800 + (30 * Math.Sin(Math.Tau * j / 4.7)) + (20 * Math.Sin(Math.Tau * j / 13))))];

    private static Beat[] BeatsCalledNormal(double[] intervalsMs)
    {
        long timeUs = 0;
        return [.. intervalsMs.Select(ms => (int)(1000 * ms)).Select(
            us => new Beat(timeUs += us, us, BeatLabel.Normal, default, isNormalToNormal: true))];
    }

    private static double[] Differences(IEnumerable<double> values) => [.. values.Zip(values.Skip(1), (a, b) => b - a)];

    private static IEnumerable<(int Index, BeatLabel Label, BeatReason Reason)> LeftOut(Found found) =>
        found.Beats.Index().Skip(1).Where(beat => !beat.Item.IsNormalToNormal).Select(
            beat => (beat.Index, beat.Item.Label, beat.Item.Reason));
}
