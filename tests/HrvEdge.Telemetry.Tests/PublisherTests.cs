using System.Collections.Concurrent;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Subscribing;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Telemetry.Tests;

public sealed class PublisherTests : IDisposable
{
    private readonly Mosquitto _broker = new();

    private BrokerAddress Address => BrokerAddress.Loopback(_broker.Port);

    public void Dispose() => _broker.Dispose();

    [Fact]
    public async Task What_is_made_while_the_broker_is_down_arrives_in_order()
    {
        string[] persistence = ["persistence true", $"persistence_location {_broker.Folder.Root}/"];
        await _broker.StartAsync(persistence);
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        await _broker.StopAsync();

        await using var device = new PublishingDevice(Address);
        device.AddBeats(300);
        Assert.Equal($"No broker is listening at {_broker.Url}.", await device.ProblemAsync());
        Assert.Equal(300, device.Outbox.Backlog);

        await _broker.StartAsync(persistence);
        await Wait.Until(() => device.Publisher.State.IsConnected);
        await device.Publisher.FinishAsync(TestContext.Current.CancellationToken);
        await subscriber.StatusAsync("stopped");

        Assert.Equal(Enumerable.Range(1, 300), subscriber.On("ecg/beat").Select(beat => (int)beat["seq"]!));
        Assert.Equal(0, device.Outbox.Backlog);
    }

    [Fact]
    public async Task A_half_open_connection_is_replaced_and_loses_nothing()
    {
        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        using var proxy = new StallingProxy(_broker.Port);
        await using var device =
            new PublishingDevice(proxy.Address, Samples.QuickRetries with { Timeout = TimeSpan.FromSeconds(2) });
        await Wait.Until(() => device.Publisher.State.IsConnected);

        proxy.Stall();
        device.AddBeats(50);
        await Wait.Until(() => subscriber.On("ecg/beat").Any(beat => (int)beat["seq"]! == 50));

        Assert.Equal(Enumerable.Range(1, 50), subscriber.On("ecg/beat").Select(beat => (int)beat["seq"]!).Distinct());
        Assert.Contains(device.States, state => state.Problem == $"The connection to {proxy.Address} was lost.");
    }

    [Theory]
    [InlineData(new byte[] { 0x20, 2, 0, 1 })]
    [InlineData(new byte[0])]
    public async Task A_broker_that_refuses_MQTT_5_or_hangs_up_on_it_is_spoken_to_in_3_1_1(byte[] answer)
    {
        await _broker.StartAsync();
        using var old = new StallingProxy(_broker.Port) { AnswerToVersion5 = answer };
        var received = new ConcurrentQueue<Message>();
        await using var subscriber = new Subscriber(old.Address, (_, message) => received.Enqueue(message));
        subscriber.Start();
        await Wait.Until(() => subscriber.State.IsConnected);

        await using var device = new PublishingDevice(old.Address);
        device.AddBeats(50);

        await Wait.Until(() => received.OfType<BeatMessage>().Count() == 50 && device.Outbox.Backlog == 0);
        Assert.All(device.States, state => Assert.Null(state.Problem));
    }

    [Fact]
    public async Task Finishing_gives_up_when_the_broker_is_down_and_says_so_once()
    {
        await using var device = new PublishingDevice(Address);
        device.AddBeats(3);
        await device.ProblemAsync();

        await device.Publisher.FinishAsync(TestContext.Current.CancellationToken);

        Assert.Equal(3, device.Outbox.Backlog);
        Assert.Single(device.States);
    }
}
