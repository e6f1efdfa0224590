using System.Diagnostics;
using System.Threading.Channels;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using MQTTnet;
using MQTTnet.Formatter;

namespace HrvEdge.Telemetry.Subscribing;

/// <summary>
/// Follows every device on a broker, and asks them for what it has missed. <paramref name="receive"/> gets each sound
/// message once, one at a time, on a background thread. Those that were asked for come late, and so out of order.
/// </summary>
internal sealed class Subscriber(IBroker broker, Action<Topic, Message> receive, LinkTiming? timing = null)
    : BrokerLink(broker, timing ?? LinkTiming.Default)
{
    // For this long, a broker that keeps sessions holds on to what is published while the link is down.
    private const uint SessionSeconds = 300;
    private const int MostWaitingRequests = 1024;

    private readonly string _clientId = $"hrvedge-viewer-{Random.Shared.NextInt64():x16}";
    private readonly Ledger _ledger = new();
    private readonly Lock _receiving = new();
    private readonly Channel<(DeviceId Device, RangeRequest Request)> _requests =
        Channel.CreateBounded<(DeviceId, RangeRequest)>(MostWaitingRequests);

    private long _malformed;

    /// <summary>Messages that were ignored because they break the contract.</summary>
    public long Malformed => Interlocked.Read(ref _malformed);

    /// <summary>Messages that were missed or asked for, and have not come.</summary>
    public long Missing => _ledger.Missing;

    /// <summary>Asks for messages from before the first that arrived, as soon as their device is online.</summary>
    public void AskFor(Topic topic, string recording, long fromSeq, long toSeq) =>
        _ledger.Want(topic, recording, fromSeq, toSeq);

    // An MQTT 3.1.1 session never expires, so every viewer would leave one on the broker for ever.
    protected override void Configure(MqttClientOptionsBuilder options, MqttProtocolVersion version) => options
        .WithClientId(_clientId)
        .WithCleanStart(version != MqttProtocolVersion.V500)
        .WithSessionExpiryInterval(version == MqttProtocolVersion.V500 ? SessionSeconds : 0);

    protected override async Task WorkAsync(Connection connection)
    {
        // Statuses first, so that a device is known before its retained windows arrive.
        if (!await connection.SubscribeAsync(Topic.EveryStatus) || !await connection.SubscribeAsync(Topic.EveryOther))
        {
            throw new HrvEdgeException($"The broker at {Address} refuses the subscription; check its access rules.");
        }

        bool mayAsk = await connection.SubscribeAsync(Topic.EveryAnswer);
        Established();
        Task waiting = Task.CompletedTask;
        for (long pinged = Stopwatch.GetTimestamp(); ;)
        {
            waiting = waiting.IsCompleted ? _requests.Reader.WaitToReadAsync(connection.Alive).AsTask() : waiting;
            await waiting.WaitAsync(Timing.Timeout / 4).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            connection.Alive.ThrowIfCancellationRequested();
            if (_requests.Reader.TryRead(out var next) && mayAsk)
            {
                await connection.PublishOnceAsync(
                    new Topic(next.Device, TopicKind.Request).ToString(), Payloads.Write(next.Request));
            }

            if (Stopwatch.GetElapsedTime(pinged) > Timing.Timeout / 3)
            {
                await connection.PingAsync();
                pinged = Stopwatch.GetTimestamp();
            }
        }
    }

    protected override void Receive(MqttApplicationMessage packet)
    {
        // An empty payload only clears a retained message.
        if (packet.Payload.IsEmpty)
        {
            return;
        }

        bool wasResent = packet.Topic.EndsWith(Topic.Resent, StringComparison.Ordinal);
        if (Topic.Parse(wasResent ? packet.Topic[..^Topic.Resent.Length] : packet.Topic) is not { } topic
            || Payloads.Read(topic.Kind, packet.Payload) is not { } message)
        {
            Interlocked.Increment(ref _malformed);
            return;
        }

        if (message is ReplyMessage reply)
        {
            _ledger.Take(topic.Device, reply);
            return;
        }

        // A device's statuses set the pace of asking, so one that is away is not asked.
        if (message is StatusMessage { State: not (StatusMessage.Offline or StatusMessage.Stopped) })
        {
            Array.ForEach(_ledger.Requests(topic.Device), ask => _requests.Writer.TryWrite((topic.Device, ask)));
        }

        // The connection before may still be handing over its last message.
        lock (_receiving)
        {
            if (message is not DurableMessage durable || _ledger.IsNew(topic, durable, wasResent))
            {
                receive(topic, message);
            }
        }
    }
}
