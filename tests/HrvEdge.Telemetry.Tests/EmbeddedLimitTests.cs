using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Links;
using HrvEdge.Testing.Mqtt;
using MQTTnet;

namespace HrvEdge.Telemetry.Tests;

/// <summary>Who gets into the embedded broker, and what they can do there.</summary>
public sealed class EmbeddedLimitTests
{
    // CONNECT in MQTT 3.1.1, with a clean session, a keep-alive of 1 s and no id.
    private static readonly byte[] Connect = [0x10, 12, 0, 4, .. "MQTT"u8, 4, 2, 0, 1, 0, 0];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("0.0.0.0", null)]
    [InlineData("::", null)]
    [InlineData("0.0.0.0", "7 chars")]
    public void It_will_not_leave_loopback_without_a_good_password(string address, string? password) => Assert.Contains(
        "needs a password",
        Assert.Throws<UsageException>(
            () => new EmbeddedBroker(0, IPAddress.Parse(address), new BrokerLogin { Password = password })).Message);

    [Theory]
    [InlineData("right horse", true)]
    [InlineData("right hors", false)]
    [InlineData("right horseright horse", false)]
    [InlineData(null, false)]
    public async Task With_a_password_it_lets_in_only_those_who_give_it(string? given, bool isLetIn)
    {
        await using var broker =
            new EmbeddedBroker(0, IPAddress.Parse("127.0.0.2"), new BrokerLogin { Password = "right horse" });
        await using var device = new PublishingDevice(broker);
        await Wait.Until(() => device.Publisher.State.IsConnected);

        Assert.Equal(isLetIn, await CanReadAsync(broker, given is null ? [] : ["-u", "anyone", "-P", given]));
    }

    [Fact]
    public async Task With_a_certificate_it_speaks_TLS_and_with_an_authority_it_checks_its_clients()
    {
        using var folder = new TempFolder();
        var ours = new TestAuthority(folder, "ours");
        (string certificate, string key) = ours.Issue("pi");
        (string friend, string friendKey) = ours.Issue("laptop");
        (string stranger, string strangerKey) = new TestAuthority(folder, "theirs").Issue("stranger");
        await using var broker = new EmbeddedBroker(
            0, login: new BrokerLogin { CertFile = certificate, KeyFile = key, CaFile = ours.File });
        await using var device = new PublishingDevice(broker);
        await Wait.Until(() => device.Publisher.State.IsConnected);

        Assert.True(await CanReadAsync(broker, ["--cafile", ours.File, "--cert", friend, "--key", friendKey]));
        foreach (BrokerLogin login in new BrokerLogin[] { new(), new() { CertFile = stranger, KeyFile = strangerKey } })
        {
            await using var other =
                new PublishingDevice(broker.Address with { Login = login with { CaFile = ours.File } });
            Assert.Contains("client certificate", await other.ProblemAsync());
        }
    }

    [Fact]
    public async Task A_packet_that_claims_to_be_huge_ends_its_connection_unread()
    {
        await using var broker = new EmbeddedBroker(0);
        using TcpClient client = await OpenAsync(broker);

        // With no keep-alive, only the size can be the reason.
        await client.Client.SendAsync((byte[])[.. Connect[..11], 0, 0, 0, 0x30, 0xFF, 0xFF, 0xFF, 0x7F], Cancellation);

        Assert.Equal([0x20, 2, 0, 0], await ReadToEndAsync(client));
    }

    [Fact]
    public async Task A_silent_client_is_dropped()
    {
        await using var broker = new EmbeddedBroker(0);
        using TcpClient client = await OpenAsync(broker);

        await client.Client.SendAsync(Connect, Cancellation);

        Assert.Equal([0x20, 2, 0, 0], await ReadToEndAsync(client));
    }

    [Fact]
    public async Task A_full_house_does_not_keep_the_device_itself_out()
    {
        await using var broker = new EmbeddedBroker(0);
        var crowd = new List<TcpClient>();
        for (int i = 0; i < BrokerListener.MostClients; i++)
        {
            crowd.Add(await OpenAsync(broker));
            await crowd[i].Client.SendAsync((byte[])[.. Connect[..11], 0, 0, 0], Cancellation);
            await crowd[i].GetStream().ReadExactlyAsync(new byte[4], Cancellation);
        }

        await using var late = new PublishingDevice(broker.Address);
        await late.ProblemAsync();
        await using var device = new PublishingDevice(broker);
        device.AddBeats(3);

        await Wait.Until(() => device.Outbox.Backlog == 0);
        Assert.False(late.Publisher.State.IsConnected);
        crowd.ForEach(client => client.Dispose());
        await Wait.Until(() => late.Publisher.State.IsConnected);
    }

    [Fact]
    public async Task A_client_can_fill_it_with_neither_retained_topics_nor_subscriptions()
    {
        await using var broker = new EmbeddedBroker(0);
        await broker.PrepareAsync();
        var topics = new ConcurrentQueue<string>();
        using var client = new Connection(
            await broker.Address.OpenAsync(Cancellation),
            TimeSpan.FromSeconds(90),
            message => topics.Enqueue(message.Topic),
            Cancellation);
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(broker.Address.Host));
        for (int i = 0; i < 300; i++)
        {
            await client.PublishAsync($"junk/{i}", [1], retain: true);
        }

        Assert.True(await client.SubscribeAsync("junk/#"));
        await client.PublishAsync("junk/end", [1]);

        await Wait.Until(() => topics.Contains("junk/end"));
        Assert.Equal(256 + 1, topics.Count);
        Assert.True(await client.SubscribeAsync(Enumerable.Range(1, 99).Select(i => $"other/{i}")));
        Assert.False(await client.SubscribeAsync("one/more"));
    }

    private static async Task<TcpClient> OpenAsync(EmbeddedBroker broker)
    {
        await broker.PrepareAsync();
        var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, broker.Address.Port, Cancellation);
        return client;
    }

    private static async Task<byte[]> ReadToEndAsync(TcpClient client)
    {
        using var all = new MemoryStream();
        await client.GetStream().CopyToAsync(all, Cancellation).WaitAsync(TimeSpan.FromSeconds(90), Cancellation);
        return all.ToArray();
    }

    private static async Task<bool> CanReadAsync(EmbeddedBroker broker, string[] flags)
    {
        using var subscriber = new ChildProcess(
            Prerequisite.Program("mosquitto_sub", "mosquitto-clients"),
            ["-h", broker.Address.Host, "-p", $"{broker.Address.Port}", "-t", "hrvedge/#", "-C", "1", .. flags]);
        bool isLetIn = await subscriber.ExitCodeAsync() == 0 && !subscriber.Output.IsEmpty;
        Assert.True(isLetIn || subscriber.Error.Any(line => line.Contains("bad user name or password")));
        return isLetIn;
    }
}
