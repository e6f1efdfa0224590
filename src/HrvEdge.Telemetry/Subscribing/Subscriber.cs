using HrvEdge.Analysis;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using MQTTnet;
using MQTTnet.Protocol;

namespace HrvEdge.Telemetry.Subscribing;

/// <summary>
/// Follows every device on a broker. <paramref name="receive"/> gets each sound message once, one at a time, on a
/// background thread.
/// </summary>
internal sealed class Subscriber(IBroker broker, Action<Topic, Message> receive, LinkTiming? timing = null)
    : BrokerLink(broker, timing ?? LinkTiming.Default)
{
    // For this long, a broker that keeps sessions holds on to what is published while the link is down.
    private const uint SessionSeconds = 300;

    private readonly string _clientId = $"hrvedge-viewer-{Random.Shared.NextInt64():x16}";
    private readonly DuplicateFilter _duplicates = new();
    private readonly Lock _receiving = new();
    private long _malformed;

    /// <summary>Messages that were ignored because they break the contract.</summary>
    public long Malformed => Interlocked.Read(ref _malformed);

    protected override void Configure(MqttClientOptionsBuilder options, IMqttClient client)
    {
        options.WithClientId(_clientId)
            .WithCleanStart(false)
            .WithSessionExpiryInterval(SessionSeconds)
            .WithMaximumPacketSize(2 * Payloads.MostBytes);
        client.ApplicationMessageReceivedAsync += received =>
        {
            Take(received.ApplicationMessage);
            return Task.CompletedTask;
        };
    }

    protected override async Task WorkAsync(IMqttClient client, CancellationToken alive)
    {
        // Statuses first, so that a device is known before its retained windows arrive.
        await SubscribeAsync(client, [Topic.EveryStatus], alive);
        await SubscribeAsync(client, Topic.EveryOther, alive);
        Established();

        // MQTTnet's own pings follow the wall clock, and stop when that is set back.
        while (true)
        {
            await Task.Delay(Timing.Timeout / 2, alive);
            await client.PingAsync(alive).WaitAsync(Timing.Timeout, alive);
        }
    }

    private async Task SubscribeAsync(IMqttClient client, IReadOnlyList<string> filters, CancellationToken alive)
    {
        var options = new MqttClientSubscribeOptionsBuilder();
        foreach (string filter in filters)
        {
            options.WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce);
        }

        MqttClientSubscribeResult answer =
            await client.SubscribeAsync(options.Build(), alive).WaitAsync(Timing.Timeout, alive);
        if (answer.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            throw new HrvEdgeException($"The broker at {Address} refuses the subscription; check its access rules.");
        }
    }

    private void Take(MqttApplicationMessage packet)
    {
        // An empty payload only clears a retained message.
        if (packet.Payload.IsEmpty)
        {
            return;
        }

        if (Topic.Parse(packet.Topic) is not { } topic || Payloads.Read(topic.Kind, packet.Payload) is not { } message)
        {
            Interlocked.Increment(ref _malformed);
            return;
        }

        // The connection before may still be handing over its last message.
        lock (_receiving)
        {
            if (message is not DurableMessage durable || _duplicates.IsNew(topic, durable))
            {
                receive(topic, message);
            }
        }
    }
}
