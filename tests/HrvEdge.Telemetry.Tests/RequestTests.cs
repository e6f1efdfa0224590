using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;
using HrvEdge.Testing.Mqtt;
using MQTTnet;

namespace HrvEdge.Telemetry.Tests;

/// <summary>What a device does with what mosquitto_pub sends it.</summary>
public sealed class RequestTests : IDisposable
{
    private const string Requests = "hrvedge/bed-1/request";
    private const string Commands = "hrvedge/bed-1/command";

    private readonly Mosquitto _broker = new();
    private readonly ConcurrentQueue<string> _done = new();
    private MosquittoSub _replies = null!;

    public void Dispose() => _broker.Dispose();

    [Fact]
    public async Task A_range_is_sent_again_on_a_topic_of_its_own()
    {
        await _broker.StartAsync();
        await using PublishingDevice device = await StartAsync(obeys: false);
        device.AddBeats(100);
        await Wait.Until(() => device.Outbox.Backlog == 0);
        MosquittoSub beats = await _broker.SubscribeAsync("hrvedge/+/+/beat/#");

        JsonNode reply = await AskAsync(Requests, Range(device.Feed.Id, "ecg/beat", 41, 500));

        Assert.Equal(("a", true, 60), ((string?)reply["id"], (bool)reply["ok"]!, (int)reply["count"]!));
        await Wait.Until(() => beats.Messages.Count == 60);
        Assert.Equal(Enumerable.Range(41, 60), beats.On("ecg/beat/resent").Select(beat => (int)beat["seq"]!));
        Assert.Equal(0, (int)(await AskAsync(Requests, Range("another", "ecg/beat", 1, 9)))["count"]!);
    }

    [Fact]
    public async Task A_wrong_request_is_answered_with_the_rule()
    {
        await _broker.StartAsync();
        await using PublishingDevice device = await StartAsync(obeys: false);
        foreach ((string request, string rule) in new[]
        {
            (Range("r", "ecg/beat", 1, 1001), "1 to 1000"),
            (Range("r", "ecg/beat", long.MinValue, long.MaxValue), "1 to 1000"),
            (Range("r", "ecg/beat", 9, 8), "1 to 1000"),
            (Range("r", "ecg/wave", 1, 2), "durable topic"),
            (Range("r", "#/beat", 1, 2), "durable topic"),
            (Range("../r", "event", 1, 2), "a recording"),
            ("""{"recording":null,"topic":"event","from_seq":1,"to_seq":1}""", "a recording"),
            ("[", "a recording"),
        })
        {
            Assert.Contains(rule, (string?)(await AskAsync(Requests, request))["error"]);
        }

        Assert.Equal("b", (string?)(await AskAsync(Requests, """{"topic":"event","id":"b"}"""))["id"]);
    }

    [Fact]
    public async Task Commands_are_off_unless_enabled()
    {
        await _broker.StartAsync();
        await using PublishingDevice device = await StartAsync(obeys: false);

        JsonNode reply = await AskAsync(Commands, """{"command":"stop"}""");

        Assert.False((bool)reply["ok"]!);
        Assert.Contains("--remote-commands", (string?)reply["error"]);
    }

    [Fact]
    public async Task Enabled_commands_are_obeyed_but_not_retained_unknown_or_overlong_ones()
    {
        await _broker.StartAsync();
        await _broker.PublishAsync(Commands, """{"command":"stop"}""", "-r");
        await using PublishingDevice device = await StartAsync(obeys: true);

        await _broker.PublishAsync(Commands, $$"""{"command":"stop","id":"{{new string('x', 3000)}}"}""");
        List<bool> answers = [];
        foreach (string command in (string[])["marker\",\"text\":\"Stood up", "reboot", "stop", "start",
            $"marker\",\"text\":\"{new string('x', 201)}"])
        {
            answers.Add((bool)(await AskAsync(Commands, $$"""{"command":"{{command}}"}"""))["ok"]!);
        }

        Assert.Equal([true, false, true, true, false], answers);
        Assert.Equal(["Stood up", "stop", "start"], _done);
    }

    [Fact]
    public void A_flood_of_requests_is_dropped_and_leaves_room_for_a_command()
    {
        var desk = new RequestDesk(Samples.Device, new MemoryOutbox(), new RateLimit(1, 1), () => "r");
        bool Take(string topic) =>
            desk.Take(new MqttApplicationMessage { Topic = topic, PayloadSegment = Encoding.UTF8.GetBytes("{}") });

        Assert.Equal(20, Enumerable.Range(0, 10_000).Count(_ => Take(Requests)));
        Assert.True(Take(Commands));
    }

    private static string Range(string recording, string topic, long from, long to) =>
        $$"""{"recording":"{{recording}}","topic":"{{topic}}","from_seq":{{from}},"to_seq":{{to}},"id":"a"}""";

    private async Task<PublishingDevice> StartAsync(bool obeys)
    {
        _replies = await _broker.SubscribeAsync("hrvedge/+/reply");
        var device = new PublishingDevice(BrokerAddress.Loopback(_broker.Port), start: false);
        bool Mark(string text)
        {
            _done.Enqueue(text);
            return true;
        }

        device.Publisher.Obey(obeys ? new(Mark, () => _done.Enqueue("start"), () => _done.Enqueue("stop")) : null);
        device.Publisher.Start();
        await Wait.Until(() => device.Publisher.State.IsConnected);
        return device;
    }

    private async Task<JsonNode> AskAsync(string topic, string payload)
    {
        int before = _replies.Messages.Count;
        await _broker.PublishAsync(topic, payload);
        await Wait.Until(() => _replies.Messages.Count > before);
        return _replies.Messages[before].Json;
    }
}
