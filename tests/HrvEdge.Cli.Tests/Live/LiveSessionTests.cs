using System.Text.Json.Nodes;
using HrvEdge.Analysis.Signals;
using HrvEdge.Cli.Live;
using HrvEdge.Core;
using HrvEdge.Devices;
using HrvEdge.Devices.Simulation;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;
using HrvEdge.Testing.Mqtt;
using UnitsNet;

namespace HrvEdge.Cli.Tests.Live;

public sealed class LiveSessionTests : IDisposable
{
    private const int Hertz = 250;

    private static readonly int[] HalfMinute =
        new SimulatedHeart(new HeartOptions()).Samples(SignalKind.Ecg, Hertz, 30);

    private readonly Mosquitto _broker = new();

    public void Dispose() => _broker.Dispose();

    [Fact]
    public async Task Gaps_become_events_and_a_sensor_that_is_off_has_no_heart_rate()
    {
        (MosquittoSub subscriber, StatusMessage status) = await RunAsync(new MemoryOutbox(), sink =>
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
    public async Task What_a_full_outbox_dropped_is_announced_when_the_broker_is_back()
    {
        var outbox = new MemoryOutbox(mostBytes: 3000);
        long dropped = 0;
        (MosquittoSub subscriber, StatusMessage status) = await RunAsync(outbox, sink =>
        {
            sink.OnSamples(0, 0, HalfMinute);
            dropped = outbox.Lost;
        });

        JsonNode announcement = Assert.Single(subscriber.On("event"), e => (string?)e["type"] == "messages_lost");
        long missing = subscriber.Messages.Where(message => message.Json["seq"] is not null)
            .GroupBy(message => message.Topic)
            .Sum(topic => (long)topic.Last().Json["seq"]! - topic.Count());
        Assert.InRange(dropped, 10, 40);
        Assert.Equal((dropped, dropped, dropped), (missing, (long)announcement["count"]!, status.Lost!.Value));
    }

    // The broker is away until the script has ended.
    private async Task<(MosquittoSub, StatusMessage)> RunAsync(MemoryOutbox outbox, Action<ISampleSink> script)
    {
        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        var options = new RunOptions();
        var device = DeviceId.Parse("test");
        using var source = new ScriptedSource();
        var board = new StatusBoard(source, options, outbox);
        await using var publisher = new Publisher(BrokerAddress.Loopback(_broker.Port), device, outbox, board.Status);
        var feed = new RecordingFeed(device, outbox, simulated: false, TimeProvider.System);
        var session = new LiveSession(source, options, feed, outbox, publisher, board, _ => { }, new RunControl());
        source.Script = sink =>
        {
            script(sink);
            publisher.Start();
            Wait.Until(() => outbox.Backlog == 0 && publisher.State.IsConnected).Wait();
        };
        await InProcess.RunAsync(() => session.Run(CancellationToken.None));
        StatusMessage status = board.Status();
        await publisher.FinishAsync(TestContext.Current.CancellationToken);
        await subscriber.StatusAsync("stopped");
        return (subscriber, status);
    }

    private sealed class ScriptedSource() : Source(new SourceOptions())
    {
        public Action<ISampleSink>? Script { get; set; }

        public override IReadOnlyList<ChannelInfo> Channels { get; } =
            [new ChannelInfo("lead", SignalKind.Ecg, Frequency.FromHertz(Hertz))];

        public override string Description => "script";

        protected override void Produce(ISampleSink sink, CancellationToken cancellation) => Script!(sink);
    }
}
