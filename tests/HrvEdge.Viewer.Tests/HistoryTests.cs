using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;
using HrvEdge.Viewer.Plots;
using Microsoft.Extensions.Time.Testing;

namespace HrvEdge.Viewer.Tests;

public sealed class HistoryTests
{
    private readonly Fleet _fleet = new(new FakeTimeProvider());

    public HistoryTests() => _fleet.Receive("a/status", Messages.Status());

    private DeviceHistory Device => _fleet.Devices[DeviceId.Parse("a")];

    private ChannelHistory Channel => Device.Channels[0];

    [Fact]
    public void A_flood_is_held_in_bounded_memory()
    {
        for (int i = 1; i <= 5000; i++)
        {
            _fleet.Receive($"d{i}/status", Messages.Status());
            _fleet.Receive("a/ecg/beat", Messages.Beat(i) with { TimeS = 1 });
            _fleet.Receive("a/ecg/wave", Messages.Wave(i / 1000.0, new int[4096]));
            _fleet.Receive($"a/ecg/hrv/{i}", Messages.Window(1, 1));
        }

        Assert.True(_fleet.IsFull);
        Assert.Equal(
            (Fleet.MostDevices, ChannelHistory.MostBeats, WaveHistory.MostSamples, 2),
            (_fleet.Devices.Count, Channel.Beats.Count, Channel.Wave.SampleCount, Channel.Windows.Count));
    }

    [Fact]
    public void A_new_recording_starts_clean_and_the_old_one_cannot_come_back()
    {
        _fleet.Receive("a/ecg/beat", Messages.Beat(1));
        _fleet.Receive("a/status", Messages.Status("r2"));
        _fleet.Receive("a/ecg/hrv/60", Messages.Window(1, 40));
        _fleet.Receive("a/status", Messages.Status("r1").LastWill());

        Assert.Equal(
            ("r2", true, 0, 0), (Device.Status.Recording, Device.IsLive, Channel.Beats.Count, Channel.Windows.Count));
    }

    [Fact]
    public void The_waveform_keeps_a_one_sample_peak_and_breaks_at_a_gap()
    {
        int[] samples = new int[250];
        samples[101] = 900;
        _fleet.Receive("a/ecg/wave", Messages.Wave(0, new int[250]));
        _fleet.Receive("a/ecg/wave", Messages.Wave(1, samples));
        _fleet.Receive("a/ecg/wave", Messages.Wave(3, new int[250]));

        Trace trace = new WaveTracer().Draw(Channel, 4);

        Assert.Equal(1.404, trace.Line.First(point => point.Y == 900).X, 6);
        Assert.Single(trace.Line, point => double.IsNaN(point.Y));
        Assert.True(trace.Limits.Bottom < 0 && trace.Limits.Top > 900);
    }

    [Fact]
    public void The_tachogram_never_joins_intervals_across_an_ectopic_or_missing_beat()
    {
        foreach (int seq in new[] { 1, 2, 3, 4, 6, 7 })
        {
            _fleet.Receive("a/ecg/beat", Messages.Beat(seq, seq == 3 ? "ectopic" : "normal"));
        }

        Assert.Equal(
            [1, 2, double.NaN, 4, double.NaN, 6, 7],
            Tachogram.Draw(Channel, 6).Line.Select(point => Math.Round(point.X / 0.8)));
    }

    [Fact]
    public void The_waveform_scrolls_evenly_though_samples_come_in_blocks()
    {
        const double Frame = 1.0 / 30;
        var playhead = new Playhead();
        double[] edges = [.. Enumerable.Range(0, 600).Select(i =>
            playhead.Advance(Frame, 100 + (Math.Floor(i * Frame * 4) / 4), 1))];

        Assert.All(edges.Zip(edges.Skip(1), (a, b) => (b - a) / Frame).Skip(150), pace =>
            Assert.InRange(pace, 0.8, 1.2));
        Assert.InRange(120 - edges[^1], 0, 0.6);
    }
}
