using System.Collections.Concurrent;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Subscribing;

namespace HrvEdge.Telemetry.Tests;

public sealed class EmbeddedBrokerTests
{
    [Fact]
    public async Task It_listens_on_loopback_only()
    {
        await using var broker = new EmbeddedBroker(0);
        await broker.PrepareAsync();

        IPAddress[] addresses = [.. IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(listener => listener.Port == broker.Address.Port)
            .Select(listener => listener.Address)];

        Assert.Contains(IPAddress.Loopback, addresses);
        Assert.All(addresses, address => Assert.True(IPAddress.IsLoopback(address)));
    }

    [Theory]
    [InlineData("311")]
    [InlineData("5")]
    public async Task It_serves_a_mosquitto_sub_that_gives_no_client_id(string version)
    {
        await using var broker = new EmbeddedBroker(0);
        await broker.PrepareAsync();
        await using var device = new PublishingDevice(broker);

        using var subscriber = new ChildProcess(
            Prerequisite.Program("mosquitto_sub", "mosquitto-clients"),
            ["-h", "127.0.0.1", "-p", $"{broker.Address.Port}", "-V", version, "-t", "hrvedge/#", "-C", "1"]);

        Assert.Equal(0, await subscriber.ExitCodeAsync());
        Assert.Contains("online", Assert.Single(subscriber.Output));
    }

    [Fact]
    public async Task Whoever_holds_its_port_is_never_contacted_and_delivery_starts_when_the_port_is_free()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        int port = ((IPEndPoint)other.LocalEndpoint).Port;
        await using var broker = new EmbeddedBroker(port);
        await using var device = new PublishingDevice(broker);
        device.AddBeats(5);

        Assert.StartsWith($"Port {port} is taken", await device.ProblemAsync());
        Assert.False(other.Pending());

        other.Stop();
        await Wait.Until(() => device.Outbox.Backlog == 0);
    }

    [Fact]
    public async Task A_subscriber_that_falls_behind_holds_the_publisher_back_and_misses_nothing()
    {
        const int Count = SubscriberPacing.QueueLimit + 2000;
        var received = new ConcurrentQueue<long>();
        using var resume = new ManualResetEventSlim();
        await using var broker = new EmbeddedBroker(0);
        await broker.PrepareAsync();
        await using var subscriber = new Subscriber(broker.Address, (_, message) =>
        {
            if (message is BeatMessage beat)
            {
                resume.Wait();
                received.Enqueue(beat.Seq);
            }
        });
        subscriber.Start();
        await Wait.Until(() => subscriber.State.IsConnected);

        await using var device = new PublishingDevice(broker);
        device.AddBeats(Count);
        await Wait.Until(() => device.Outbox.Backlog < Count - 400);
        await Task.Delay(300, TestContext.Current.CancellationToken);
        long heldBack = device.Outbox.Backlog;
        resume.Set();
        await device.Publisher.FinishAsync(TestContext.Current.CancellationToken);
        await broker.DrainAsync(TestContext.Current.CancellationToken);

        Assert.InRange(heldBack, Count - 600, Count - 400);
        Assert.Equal(Enumerable.Sequence(1L, Count, 1L), received);
    }
}
