using System.Text.Json.Nodes;
using HrvEdge.Analysis.Signals;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Testing.Mqtt;
using static HrvEdge.Cli.Tests.Live.ScriptedRun;

namespace HrvEdge.Cli.Tests.Live;

public sealed class LiveSessionTests : IDisposable
{
    private readonly ScriptedRun _run = new();

    public void Dispose() => _run.Dispose();

    [Fact]
    public async Task Gaps_become_events_and_a_sensor_that_is_off_has_no_heart_rate()
    {
        (MosquittoSub subscriber, StatusMessage status) = await _run.RunAsync(sink =>
        {
            sink.OnSamples(0, 0, HalfMinute);
            sink.OnGap(0, 30 * Hertz, 5 * Hertz, GapCause.Missing);
            sink.OnNotice("The link is back.");
            sink.OnSamples(0, 35 * Hertz, HalfMinute);
            sink.OnGap(0, 65 * Hertz, Hertz, GapCause.LeadOff);
        });

        Assert.Equal(
            [("start", 0), ("gap", 30), ("notice", 35), ("lead_off", 65), ("stop", 66)],
            subscriber.On("event")
                .Select(message => (Type: $"{message["type"]}", Math.Round((double)message["time_s"]!)))
                .Where(message => message.Type != "signal"));
        Assert.Null(subscriber.On("ecg/beat").First(beat => (double)beat["time_s"]! > 35)["rr_ms"]);
        Assert.Equal(
            (null, "the sensor is off the body"), (status.Channels[0].HeartRateBpm, status.Channels[0].Withheld));
    }

    [Fact]
    public async Task Beats_that_keep_dropping_out_give_the_true_rate_or_a_reason_and_never_zero()
    {
        // The signal is there for 4 s in every 10.
        int[] samples =
            [.. Enumerable.Range(0, 120 * Hertz).Select(i => i / Hertz % 10 < 4 ? HalfMinute[i % HalfMinute.Length] : 0)];

        (MosquittoSub subscriber, _) = await _run.RunAsync(sink => sink.OnSamples(0, 0, samples));

        Assert.Equal(13, subscriber.On("ecg/hrv/60").Length);
        Assert.All(subscriber.On("ecg/hrv/60"), window =>
        {
            Assert.True(window["metrics"]!["mean_hr_bpm"] is { } rate
                ? (double)rate is > 66 and < 74
                : window["withheld"]!["mean_hr_bpm"] is JsonValue);
            Assert.Null(window["metrics"]!["rmssd_ms"]);
            Assert.Contains("cover", (string)window["withheld"]!["rmssd_ms"]!);
        });
    }

    [Fact]
    public async Task What_was_dropped_with_neither_disk_nor_broker_is_announced_when_the_broker_is_back()
    {
        File.WriteAllText(_run.Options.Store.Folder!, "A file is in the folder's way.");
        _run.Options = _run.Options with { Store = _run.Options.Store with { MostHeldBytes = 3000 } };
        long dropped = 0;
        (MosquittoSub subscriber, StatusMessage status) = await _run.RunAsync(sink =>
        {
            sink.OnSamples(0, 0, HalfMinute);
            dropped = _run.Parts.Store.Outbox.Lost;
        });

        JsonNode announcement = Assert.Single(subscriber.On("event"), e => (string?)e["type"] == "messages_lost");
        long missing = subscriber.Messages.Where(message => message.Json["seq"] is not null)
            .GroupBy(message => message.Topic)
            .Sum(topic => (long)topic.Last().Json["seq"]! - topic.Count());
        Assert.InRange(dropped, 10, 40);
        Assert.Equal((dropped, dropped, dropped), (missing, (long)announcement["count"]!, status.Lost!.Value));
    }
}
