using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;
using HrvEdge.Formats;
using UnitsNet;

namespace HrvEdge.Devices.Tests;

/// <summary>The ways in that the NuGet packages offer.</summary>
public class LibraryTests
{
    [Fact]
    public void A_reader_gives_the_heart_rate_of_a_bare_column_of_samples()
    {
        using var folder = new TempFolder();
        int[] samples = new SimulatedHeart(new HeartOptions()).Samples(SignalKind.Ppg, 100, 120);
        File.WriteAllLines(folder.PathOf("pulse.txt"), samples.Select(sample => $"{sample}"));
        var beats = new SpanAnalyzer();

        new BeatReader { Signal = SignalKind.Ppg, Rate = Frequency.FromKilohertz(0.1) }
            .Read(folder.PathOf("pulse.txt"), beats, TestContext.Current.CancellationToken);

        Assert.Equal(70, beats.Measure(AnalysisSettings.Default).Metrics["mean_hr_bpm"]!.Value, 0.5);
    }

    [Fact]
    public void A_sensor_feeds_a_sink_for_each_channel_until_it_is_cancelled()
    {
        using Sensor sensor = Sensor.Open("simulate:bpm=120,hf=0,lf=0,rate=500");
        using var stop = new CancellationTokenSource();
        var rates = new Dictionary<SignalKind, double?>();

        sensor.Read(
            channel => new WindowAnalyzer(TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(
                3), AnalysisSettings.Default.With("correct", "none"), window =>
            {
                rates.TryAdd(channel.Kind, window.Metrics["mean_hr_bpm"]);
                stop.Cancel();
            }),
            stop.Token);

        Assert.All(sensor.Channels, channel => Assert.Equal(Frequency.FromHertz(500), channel.Rate));
        Assert.Equal(120, rates[SignalKind.Ecg]!.Value, 3.0);
        Assert.Equal(120, rates[SignalKind.Ppg]!.Value, 3.0);
        Assert.Equal(0.001, sensor.Channels[0].Resolution!.Value.Volts * SimulatedHeart.CountsPerMillivolt, 1e-9);
    }
}
