using HrvEdge.Core;
using HrvEdge.Devices.Simulation;

namespace HrvEdge.Devices.Tests;

public class SimulatedHeartTests
{
    private static readonly HeartOptions Troubled =
        new() { Noise = 0.05, Mains = 0.1, Wander = 0.3, VentricularEctopics = 0.1, AtrialEctopics = 0.1 };

    [Theory]
    [InlineData(SignalKind.Ecg, 0)]
    [InlineData(SignalKind.Ppg, 0)]
    [InlineData(SignalKind.Ecg, 5_000_000_000)]
    public void Block_size_changes_nothing(SignalKind kind, long start)
    {
        var heart = new SimulatedHeart(Troubled);
        int[] whole = new int[8000];
        heart.Read(kind, 199.7, start, whole);

        int[] pieces = new int[whole.Length];
        var random = new Random(1);
        for (int done = 0, length; done < pieces.Length; done += length)
        {
            length = Math.Min(random.Next(1, 40), pieces.Length - done);
            heart.Read(kind, 199.7, start + done, pieces.AsSpan(done, length));
        }

        Assert.Equal(whole, pieces);
        Assert.InRange(whole.Max(), 1000, 2200);
    }

    [Theory]
    [InlineData(SignalKind.Ecg, 30, 0.001)]
    [InlineData(SignalKind.Ecg, 220, 0.001)]
    [InlineData(SignalKind.Ppg, 30, 0.005)]
    [InlineData(SignalKind.Ppg, 220, 0.005)]
    public void The_signal_peaks_at_the_true_times(SignalKind kind, double bpm, double tolerance)
    {
        var heart = new SimulatedHeart(new HeartOptions { BeatsPerMinute = bpm });
        int[] samples = heart.Samples(kind, 2000, 21);
        double[] times = heart.PeakTimes(kind, 20);

        Assert.InRange(times.Length, (bpm / 3) - 3, (bpm / 3) + 1);
        Assert.All(times, time =>
        {
            int top = Enumerable.Range((int)(time * 2000) - 200, 400).MaxBy(i => samples[i]);
            Assert.Equal(time, top / 2000.0, tolerance);
        });
    }

    [Fact]
    public void Intervals_swing_by_the_depths_asked_for()
    {
        var options = new HeartOptions { BeatsPerMinute = 60, BreathingDepth = 0.03, LfDepth = 0.04, Jitter = 0 };
        double[] times = new SimulatedHeart(options).PeakTimes(SignalKind.Ecg, 601);
        double[] intervals = [.. times.Zip(times.Skip(1), (a, b) => b - a)];

        Assert.Equal(1, intervals.Average(), 1e-6);
        Assert.Equal(((0.03 * 0.03) + (0.04 * 0.04)) / 2, intervals.Average(x => (x - 1) * (x - 1)), 1e-6);
    }

    [Theory]
    [InlineData(0.05, 0, 2)]
    [InlineData(0, 0.05, 1.8)]
    public void Only_a_ventricular_beat_has_a_full_compensatory_pause(double ventricular, double atrial, double span)
    {
        SimulatedBeat[] beats = new SimulatedHeart(new HeartOptions
        {
            BeatsPerMinute = 60,
            BreathingDepth = 0,
            LfDepth = 0,
            Jitter = 0,
            VentricularEctopics = ventricular,
            AtrialEctopics = atrial,
        }).Beats(2000);
        int[] ectopic = [.. Enumerable.Range(1, beats.Length - 2).Where(i => beats[i].IsEctopic)];

        Assert.InRange(ectopic.Length, 70, 130);
        Assert.All(ectopic, i =>
        {
            Assert.InRange(beats[i].Seconds - beats[i - 1].Seconds, 0.6, 0.75);
            Assert.Equal(span, beats[i + 1].Seconds - beats[i - 1].Seconds, 0.07);
        });
    }
}
