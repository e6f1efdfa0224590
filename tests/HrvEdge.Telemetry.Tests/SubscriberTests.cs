using System.Collections.Concurrent;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Subscribing;
using HrvEdge.Testing.Mqtt;
using MQTTnet.Formatter;

namespace HrvEdge.Telemetry.Tests;

public sealed class SubscriberTests : IDisposable
{
    private readonly Mosquitto _broker = new();
    private readonly ConcurrentQueue<Message> _received = new();

    private BrokerAddress Address => BrokerAddress.Loopback(_broker.Port);

    private long[] Beats => [.. _received.OfType<BeatMessage>().Select(beat => beat.Seq)];

    public void Dispose() => _broker.Dispose();

    [Fact]
    public async Task Repeated_and_malformed_messages_are_passed_over()
    {
        await _broker.StartAsync();
        await using Subscriber subscriber = await ConnectAsync(Address, Samples.QuickRetries);

        foreach (string payload in new[] { Beat(1), "not json", Beat(1), "{}", Beat(2) })
        {
            await _broker.PublishAsync("hrvedge/a/ecg/beat", payload);
        }

        await Wait.Until(() => Beats.Contains(2));
        Assert.Equal([1, 2], Beats);
        Assert.Equal(2, subscriber.Malformed);
    }

    [Fact]
    public async Task It_subscribes_again_when_the_broker_is_back()
    {
        await _broker.StartAsync();
        await using Subscriber subscriber = await ConnectAsync(Address, Samples.QuickRetries);
        await _broker.StopAsync();
        await Wait.Until(() => !subscriber.State.IsConnected);
        await _broker.StartAsync();
        await Wait.Until(() => subscriber.State.IsConnected);

        await _broker.PublishAsync("hrvedge/a/ecg/beat", Beat(7));

        await Wait.Until(() => Beats is [7]);
    }

    [Fact]
    public async Task It_gets_what_was_sent_while_its_connection_was_half_open()
    {
        await _broker.StartAsync();
        using var proxy = new StallingProxy(_broker.Port);
        await using Subscriber subscriber =
            await ConnectAsync(proxy.Address, Samples.QuickRetries with { Timeout = TimeSpan.FromSeconds(2) });

        proxy.Stall();
        await using var device = new PublishingDevice(Address);
        device.AddBeats(100);

        await Wait.Until(() => Beats.Contains(100));
        Assert.Equal(Enumerable.Sequence(1L, 100L, 1L), Beats);
    }

    [Theory]
    [InlineData(MqttProtocolVersion.V500)]
    [InlineData(MqttProtocolVersion.V311)]
    public async Task It_asks_for_what_the_broker_did_not_keep_while_it_was_away(MqttProtocolVersion version)
    {
        await _broker.StartAsync("max_queued_messages 1000");
        var gate = new GatedBroker(Address with { Version = version });
        await using Subscriber subscriber = await ConnectAsync(gate, Samples.QuickRetries);
        await using var device = new PublishingDevice(Address);
        device.AddBeats(1);
        await Wait.Until(() => Beats is [1]);

        gate.Close();
        await Wait.Until(() => !subscriber.State.IsConnected);
        device.AddBeats(1500);
        await Wait.Until(() => device.Outbox.Backlog == 0);
        gate.Open();
        int keptBySession = version == MqttProtocolVersion.V500 ? 900 : 0;
        await Wait.Until(() => subscriber.State.IsConnected && Beats.Length > keptBySession);
        device.AddBeats(1);

        await Wait.Until(() => Beats.Length >= 1502);
        Assert.Equal(Enumerable.Sequence(1L, 1502L, 1L), Beats.Order());
        Assert.Equal(0, subscriber.Missing);
    }

    [Fact]
    public async Task It_can_ask_for_what_came_before_it()
    {
        await _broker.StartAsync();
        await using var device = new PublishingDevice(Address);
        device.AddBeats(30);
        await Wait.Until(() => device.Outbox.Backlog == 0);
        await using Subscriber subscriber = await ConnectAsync(Address, Samples.QuickRetries);

        subscriber.AskFor(new Topic(Samples.Device, TopicKind.Beat, "ecg"), device.Feed.Id, 11, 20);

        await Wait.Until(() => Beats.Length == 10);
        Assert.Equal(Enumerable.Sequence(11L, 20L, 1L), Beats);
    }

    [Fact]
    public async Task A_huge_message_in_MQTT_3_1_1_is_passed_over_on_the_same_connection()
    {
        await _broker.StartAsync();
        await using Subscriber subscriber =
            await ConnectAsync(Address with { Version = MqttProtocolVersion.V311 }, Samples.QuickRetries);
        int changes = 0;
        subscriber.StateChanged += _ => changes++;

        await _broker.PublishAsync("hrvedge/a/ecg/beat", Beat(1) + new string(' ', 120_000));
        await _broker.PublishAsync("hrvedge/a/ecg/beat", Beat(2));

        await Wait.Until(() => Beats is [2]);
        Assert.Equal((1, 0), (subscriber.Malformed, changes));
    }

    private static string Beat(int seq) => $$"""{"v":1,"recording":"r","seq":{{seq}},"time_s":1,"label":"normal"}""";

    private async Task<Subscriber> ConnectAsync(IBroker address, LinkTiming timing)
    {
        var subscriber = new Subscriber(address, (_, message) => _received.Enqueue(message), timing);
        subscriber.Start();
        await Wait.Until(() => subscriber.State.IsConnected);
        return subscriber;
    }

    /// <summary>A broker that can be put out of reach.</summary>
    private sealed class GatedBroker(BrokerAddress address) : IBroker
    {
        private volatile bool _isClosed;
        private Stream? _stream;

        public BrokerAddress Address => address;

        public void Open() => _isClosed = false;

        public void Close()
        {
            _isClosed = true;
            _stream?.Dispose();
        }

        public async Task<Stream> OpenAsync(CancellationToken cancellation) =>
            _stream = _isClosed ? throw new IOException() : await address.OpenAsync(cancellation);
    }
}
