using System.Collections.Concurrent;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Subscribing;
using HrvEdge.Testing.Mqtt;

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

    private static string Beat(int seq) => $$"""{"v":1,"recording":"r","seq":{{seq}},"time_s":1,"label":"normal"}""";

    private async Task<Subscriber> ConnectAsync(BrokerAddress address, LinkTiming timing)
    {
        var subscriber = new Subscriber(address, (_, message) => _received.Enqueue(message), timing);
        subscriber.Start();
        await Wait.Until(() => subscriber.State.IsConnected);
        return subscriber;
    }
}
