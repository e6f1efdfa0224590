using HrvEdge.Telemetry.Links;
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

    [Fact]
    public async Task A_refused_message_is_reported_and_kept()
    {
        await _broker.StartAsync($"acl_file {_broker.Folder.Write("acl", "topic readwrite hrvedge/+/status\n")}");
        await using var device = new PublishingDevice(Address);
        device.AddBeats(3);

        Assert.Contains("refuses hrvedge/bed-1/ecg/beat (NotAuthorized)", await device.ProblemAsync());
        Assert.Equal(3, device.Outbox.Backlog);
    }

    [Fact]
    public async Task A_broker_that_wants_a_login_is_named_as_such()
    {
        await _broker.StartAsync("allow_anonymous false");
        await using var device = new PublishingDevice(Address);

        Assert.Contains("anonymous", await device.ProblemAsync());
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
