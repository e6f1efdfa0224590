using System.Text;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Testing.Mqtt;
using MQTTnet.Formatter;

namespace HrvEdge.Telemetry.Tests;

public sealed class RefusalTests : IDisposable
{
    private readonly Mosquitto _broker = new();

    private BrokerAddress Address => BrokerAddress.Loopback(_broker.Port);

    public void Dispose() => _broker.Dispose();

    [Fact]
    public async Task A_forbidden_topic_is_kept_while_the_others_go_on_and_arrives_in_order_once_allowed()
    {
        string rules = _broker.Folder.Write("acl", "topic read #\ntopic write hrvedge/+/+/hrv/60\n");
        await _broker.StartAsync($"acl_file {rules}");
        MosquittoSub subscriber = await _broker.SubscribeAsync();

        // Rounds far enough apart that the rules do not change in the middle of one.
        await using var device = new PublishingDevice(Address, LinkTiming.Default, start: false);
        device.AddBeats(50);
        device.AddWindows(5);
        device.Publisher.Start();

        Assert.Contains("refuses hrvedge/bed-1/ecg/beat (NotAuthorized)", await device.ProblemAsync());
        await Wait.Until(() => subscriber.On("hrv/60").Length == 5 && device.Outbox.Backlog == 50);

        File.WriteAllText(rules, "topic readwrite #\n");
        _broker.Reload();
        await Wait.Until(() => subscriber.On("beat").Length >= 50 && device.Publisher.State == LinkState.Connected);
        Assert.Equal(Enumerable.Range(1, 50), subscriber.On("beat").Select(beat => (int)beat["seq"]!));
        Assert.Equal(0, device.Outbox.Backlog);
    }

    [Theory]
    [InlineData("message_size_limit 2000", MqttProtocolVersion.V500)]
    [InlineData("max_packet_size 2000", MqttProtocolVersion.V500)]
    [InlineData("max_packet_size 2000", MqttProtocolVersion.V311)]
    public async Task One_message_that_is_too_long_for_the_broker_is_kept_and_holds_up_nothing(
        string limit, MqttProtocolVersion version)
    {
        await _broker.StartAsync(limit);
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        await using var device = new PublishingDevice(Address with { Version = version }, start: false);
        foreach (int seq in Enumerable.Range(1, 60))
        {
            string text = new('x', seq == 7 ? 3000 : 1);
            device.Outbox.Add(
                "hrvedge/bed-1/event", Encoding.UTF8.GetBytes($$"""{"seq":{{seq}},"text":"{{text}}"}"""), false);
        }

        device.Publisher.Start();

        int[] Arrived() => [.. subscriber.On("event").Select(message => (int)message["seq"]!).Distinct().Order()];
        await Wait.Until(() => Arrived().Length == 59 && device.Outbox.Backlog == 1);
        Assert.Equal(Enumerable.Range(1, 60).Except([7]), Arrived());
        Assert.Equal(7, device.Outbox.After(0)!.Id);
        await Wait.Until(() =>
            device.States.Any(state => state.Problem?.Contains("refuses hrvedge/bed-1/event") == true));
    }

    [Fact]
    public async Task A_waveform_that_is_too_long_for_the_broker_is_reported_and_breaks_no_connection()
    {
        await _broker.StartAsync("max_packet_size 2000");
        await using var device = new PublishingDevice(Address, LinkTiming.Default);
        await Wait.Until(() => device.Publisher.State.IsConnected);

        device.Publisher.SendLive(
            "hrvedge/bed-1/ecg/wave", new WaveMessage { StartS = 0, RateHz = 250, Samples = new int[2000] });
        device.AddBeats(5);

        Assert.Contains("refuses hrvedge/bed-1/ecg/wave (its packets have at most 2000", await device.ProblemAsync());
        await Wait.Until(() => device.Outbox.Backlog == 0);
    }
}
