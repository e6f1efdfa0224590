using System.Text.Json;
using HrvEdge.Analysis;
using HrvEdge.Reports.Charts;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;
using Microsoft.Extensions.Time.Testing;
using ScottPlot;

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
        HrvMessage window = Messages.Window(1, 1);
        var happened = new EventMessage { Recording = "r1", Type = "notice", TimeS = 1, Text = new string('x', 9000) };
        for (int i = 1; i <= 5000; i++)
        {
            _fleet.Receive($"d{i}/status", Messages.Status());
            _fleet.Receive("a/ecg/beat", Messages.Beat(i) with { TimeS = 1 });
            _fleet.Receive("a/ecg/wave", Messages.Wave(i / 1000.0, new int[4096]));
            _fleet.Receive($"a/ecg/hrv/{i}", window);
            _fleet.Receive("a/ecg/hrv/60", window);
            _fleet.Receive("a/event", happened);
        }

        var share = new Allowance(Fleet.MostDevices);
        Assert.Equal((true, Fleet.MostDevices, 2), (_fleet.IsFull, _fleet.Devices.Count, Channel.Windows.Count));
        Assert.InRange(Channel.Beats.Items.Count, 1, share.Beats);
        Assert.InRange(Channel.Wave.Since(0).Sum(block => block.Samples.Length), 1, share.Samples);
        Assert.InRange(Channel.Windows[60].Items.Count, 1, share.Windows);
        Assert.InRange(Device.Events.Items.Sum(item => item.Text.Length), 1, 201 * Allowance.Events);
        Assert.Equal(4, Device.Beginnings.Count);
    }

    [Fact]
    public void Values_at_the_edges_of_the_contract_can_be_shown_and_drawn()
    {
        var random = new Random(3);
        double Odd() => new[] { 0, 1e-9, 0.8, 60, 61, 300, 9.9e6, 9.9e9 }[random.Next(8)];
        using var canvas = new SkiaSharp.SKNoDrawCanvas(600, 200);
        var page = new DeviceViewModel(new DeviceItem(DeviceId.Parse("a")), Device, _fleet.Sync);
        for (int seq = 1; seq <= 120; seq++)
        {
            HrvMessage window = Messages.Window(seq, null);
            (string Topic, Message Message)[] messages =
            [
                ("status", Messages.Status() with { TimeS = Odd() }),
                ("ecg/beat", Messages.Beat(seq, seq % 3 == 0 ? "odd" : "normal") with { TimeS = Odd(), RrMs = Odd() }),
                ("ecg/wave", Messages.Wave(Odd(), [int.MinValue, int.MaxValue]) with { RateHz = 1 + (Odd() % 1e5) }),
                ("ecg/hrv/60", window with
                {
                    StartS = Odd(),
                    EndS = Odd(),
                    Metrics = MetricTable.All.ToDictionary(
                        metric => metric.Key, _ => (double?)(Odd() * (seq % 2 == 0 ? -1e298 : 1))),
                    Withheld = seq % 4 == 0 ? window.Withheld : new Dictionary<string, string>(),
                    Quality = window.Quality with { Beats = 0 },
                    Settings = JsonElement.Parse(seq % 5 == 0 ? "[]" : "{}"),
                }),
            ];
            foreach ((string topic, Message message) in messages.Where(pair => pair.Message.IsPlausible()))
            {
                _fleet.Receive($"a/{topic}", message);
            }

            page.View = seq % 3;
            page.Refresh(1);
            foreach (Figure? figure in new[] { page.Left, page.Right, page.Channel!.Wave })
            {
                figure?.Render(canvas, 600, 200);
            }
        }

        Assert.Equal(3, page.Exports.Count);
    }

    [Fact]
    public void A_new_recording_starts_clean_and_the_old_one_cannot_come_back()
    {
        _fleet.Receive("a/ecg/beat", Messages.Beat(1));
        _fleet.Receive("a/status", Messages.Status("r2"));
        _fleet.Receive("a/ecg/hrv/60", Messages.Window(1, 40));
        _fleet.Receive("a/status", Messages.Status("r1").LastWill());

        Assert.Equal(
            ("r2", true, 0, 0),
            (Device.Status.Recording, Device.IsLive, Channel.Beats.Items.Count, Channel.Windows[60].Items.Count));
    }

    [Fact]
    public void The_waveform_keeps_a_one_sample_peak_and_breaks_at_a_gap()
    {
        int[] samples = new int[250];
        samples[101] = 900;
        _fleet.Receive("a/ecg/wave", Messages.Wave(0, new int[250]));
        _fleet.Receive("a/ecg/wave", Messages.Wave(1, samples));
        _fleet.Receive("a/ecg/wave", Messages.Wave(3, new int[250]));

        List<Coordinates> line = WaveTracer.Thin(Channel.Wave, 0, 4);

        Assert.Equal(1.404, line.First(point => point.Y == 900).X, 6);
        Assert.Single(line, point => double.IsNaN(point.Y));
    }

    [Fact]
    public void No_interval_is_taken_to_follow_a_beat_that_was_not_received()
    {
        foreach (int seq in new[] { 6, 7, 1, 2, 4, 3 })
        {
            _fleet.Receive("a/ecg/beat", Messages.Beat(seq));
        }

        Assert.Equal([800, 800, 800, 800, 0, 800], Channel.Track(0, 10).Beats.Select(beat => beat.IntervalUs / 1000));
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
