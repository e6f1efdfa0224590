using System.Text;
using System.Text.Json.Nodes;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;
using Microsoft.Extensions.Time.Testing;

namespace HrvEdge.Telemetry.Tests;

public sealed class FeedTests
{
    private static readonly DateTimeOffset Noon = new(2030, 5, 1, 12, 0, 0, TimeSpan.Zero);

    private readonly MemoryOutbox _outbox = new();

    [Fact]
    public void A_beat_is_plain_json()
    {
        var feed = new RecordingFeed(Samples.Device, _outbox, simulated: true, new FakeTimeProvider(Noon));
        feed.AddBeat("ecg", new Beat(213_889, 0, BeatLabel.Normal, BeatReason.None, false));
        feed.AddBeat("ecg", new Beat(61_027_778, 513_889, BeatLabel.Ectopic, BeatReason.Premature, false));

        Assert.StartsWith("20300501-120000-", feed.Id);
        Assert.Equal(
            $$"""
            {"v":1,"recording":"{{feed.Id}}","seq":1,"utc":"2030-05-01T12:00:00.213Z",
            "time_s":0.213889,"rr_ms":null,"label":"normal","reason":null,"nn":false,"simulated":true}
            {"v":1,"recording":"{{feed.Id}}","seq":2,"utc":"2030-05-01T12:01:01.027Z",
            "time_s":61.027778,"rr_ms":513.889,"label":"ectopic","reason":"premature","nn":false,"simulated":true}
            """.ReplaceLineEndings(""),
            string.Concat(Entries().Select(entry => Encoding.UTF8.GetString(entry.Payload))));
    }

    [Fact]
    public void Each_topic_counts_from_one()
    {
        var feed = new RecordingFeed(Samples.Device, _outbox, simulated: false, TimeProvider.System);
        feed.AddBeat("ecg", Samples.BeatNumber(1));
        feed.AddBeat("ppg", Samples.BeatNumber(1));
        feed.AddEvent(EventMessage.ForState("ecg", 0, SignalState.LeadOff));
        feed.AddBeat("ecg", Samples.BeatNumber(2));

        Assert.Equal(
            ["ecg/beat 1", "ppg/beat 1", "event 1", "ecg/beat 2"],
            Entries().Select(entry =>
                $"{entry.Topic["hrvedge/bed-1/".Length..]} {JsonNode.Parse(entry.Payload)!["seq"]}"));
    }

    [Theory]
    [InlineData(3600)]
    [InlineData(-3600)]
    public void A_clock_step_moves_the_anchor_once(int seconds)
    {
        var time = new SteppedClock();
        var clock = new RecordingClock(time);
        time.Elapsed = TimeSpan.FromSeconds(100);
        Assert.Empty(clock.Follow(100));

        time.Step = TimeSpan.FromSeconds(seconds);

        Assert.Equal(seconds, Assert.Single(clock.Follow(100)).StepS);
        Assert.Empty(clock.Follow(100));
        Assert.Equal(Noon.AddSeconds(100 + seconds).UtcDateTime, clock.UtcAt(100));
    }

    [Fact]
    public void A_full_outbox_drops_and_counts_the_oldest()
    {
        var outbox = new MemoryOutbox(mostBytes: 30);
        for (int i = 1; i <= 5; i++)
        {
            outbox.Add($"t{i}", new byte[10], retain: false);
        }

        Assert.Equal((3, 2, "t3"), (outbox.Backlog, outbox.Lost, outbox.After(0)!.Topic));

        // The second was already on its way.
        outbox.Acknowledge(2);
        outbox.Acknowledge(3);
        Assert.Equal((2, 1, "t4"), (outbox.Backlog, outbox.Lost, outbox.After(0)!.Topic));
        Assert.Null(outbox.After(5));
    }

    [Fact]
    public void A_wave_message_holds_consecutive_samples_up_to_a_limit()
    {
        var sent = new List<(double Start, int[] Samples)>();
        var times = new SampleTimes(100);
        var wave = new WaveFeed("r1", times, message => sent.Add((message.StartS, message.Samples.ToArray())));
        wave.Add(50, [1, 2]);
        wave.Add(52, [3]);
        wave.Add(60, [4]);
        wave.Flush();
        wave.Flush();
        wave.Add(100, new int[100_000]);
        wave.Flush();

        Assert.Equal([(0.5, 3), (1.0, 4096)], sent.Select(block => (block.Start, block.Samples.Length)));
        Assert.Equal([1, 2, 3], sent[0].Samples);
    }

    private IEnumerable<OutboxEntry> Entries()
    {
        for (OutboxEntry? entry = _outbox.After(0); entry is not null; entry = _outbox.After(entry.Id))
        {
            yield return entry;
        }
    }

    private sealed class SteppedClock : TimeProvider
    {
        public TimeSpan Elapsed { get; set; }

        public TimeSpan Step { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Elapsed.Ticks;

        public override DateTimeOffset GetUtcNow() => Noon + Elapsed + Step;
    }
}
