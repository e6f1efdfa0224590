extern alias Plain;

using HrvEdge.Core.Tests.Beats;
using HrvEdge.Devices.Simulation;
using PlainCore = Plain::HrvEdge.Core;

namespace HrvEdge.Core.Tests.Filters;

/// <summary>A microcontroller, which has no vector paths, finds the very beats that a Pi does.</summary>
public class PlainCoreTests
{
    [Theory]
    [InlineData(SignalKind.Ecg, 100, 1)]
    [InlineData(SignalKind.Ecg, 360, -3000)]
    [InlineData(SignalKind.Ecg, 1000, 1)]
    [InlineData(SignalKind.Ppg, 25, 1)]
    [InlineData(SignalKind.Ppg, 300, -500)]
    public void Both_builds_give_the_same_bits(SignalKind kind, int hertz, int gain)
    {
        var heart = new SimulatedHeart(new() { Noise = 0.15, Wander = 0.3, Mains = 0.2, VentricularEctopics = 0.1 });
        int[] samples = Array.ConvertAll(heart.Samples(kind, hertz, 300), sample => sample * gain);

        var plain = new PlainBeats();
        var finder = new PlainCore.BeatFinder(PlainCore.SampleRate.FromHertz(hertz), (PlainCore.SignalKind)kind, plain);
        finder.Push(samples, 0, samples.Length);
        finder.Finish();

        Assert.True(plain.Count > 250);
        Assert.Equal(plain, Found.In(samples, kind, hertz).Beats.Select(
            beat => (beat.TimeUs, (int)beat.Label, (int)beat.Reason, beat.IsNormalToNormal)));
    }

    private sealed class PlainBeats : List<(long, int, int, bool)>, PlainCore.IBeatSink
    {
        public void OnBeat(PlainCore.Beat beat) =>
            Add((beat.TimeUs, (int)beat.Label, (int)beat.Reason, beat.IsNormalToNormal));

        public void OnState(long timeUs, PlainCore.SignalState state)
        {
        }

        public void OnSettled(long timeUs)
        {
        }
    }
}
