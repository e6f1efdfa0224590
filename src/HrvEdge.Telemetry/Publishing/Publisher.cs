using System.Diagnostics;
using System.Threading.Channels;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using MQTTnet;
using MQTTnet.Protocol;

namespace HrvEdge.Telemetry.Publishing;

/// <summary>Delivers a device's outbox in order, and its status and waveform while it is connected.</summary>
internal sealed class Publisher : BrokerLink
{
    // Several messages travel at once, to hide the round trip. Mosquitto accepts 20 by default.
    private const int MostInFlight = 10;
    private const int MostLiveMessages = 32;

    private readonly IOutbox _outbox;
    private readonly Func<StatusMessage> _status;
    private readonly string _statusTopic;
    private readonly string _clientId;
    private readonly SemaphoreSlim _wake = new(0);
    private readonly Channel<MqttApplicationMessage> _live = Channel.CreateBounded<MqttApplicationMessage>(
        new BoundedChannelOptions(MostLiveMessages) { FullMode = BoundedChannelFullMode.DropOldest });

    /// <summary><paramref name="status"/> is called on a background thread whenever a status is due.</summary>
    public Publisher(
        IBroker broker, DeviceId device, IOutbox outbox, Func<StatusMessage> status, LinkTiming? timing = null)
        : base(broker, timing ?? LinkTiming.Default)
    {
        _outbox = outbox;
        _status = status;
        _statusTopic = new Topic(device, TopicKind.Status).ToString();

        // The same for each connection, so that a new one replaces a half-open one; no two processes share it.
        _clientId = $"hrvedge-{device}-{Random.Shared.Next():x8}";
        outbox.Added += Wake;
    }

    /// <summary>Sends a message at most once if the broker is connected. It never waits.</summary>
    public void SendLive(string topic, Message message)
    {
        if (State.IsConnected)
        {
            _live.Writer.TryWrite(Packet(topic, Payloads.Write(message), MqttQualityOfServiceLevel.AtMostOnce, false));
            Wake();
        }
    }

    /// <summary>Delivers the backlog and a last status. Gives up when the broker is down, or when cancelled.</summary>
    public async Task FinishAsync(CancellationToken cancellation)
    {
        BeginFinishing();
        Wake();
        await Running.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await DisposeAsync();
    }

    protected override void Configure(MqttClientOptionsBuilder options, IMqttClient client) => options
        .WithClientId(_clientId)
        .WithWillTopic(_statusTopic)
        .WithWillPayload(Payloads.Write(_status().LastWill()))
        .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithWillRetain();

    protected override async Task WorkAsync(IMqttClient client, CancellationToken alive)
    {
        // The status goes first, so that subscribers know the recording before its messages.
        await SendStatusAsync(client, _status(), alive);

        var inFlight = new Queue<(OutboxEntry Entry, Task<MqttClientPublishResult> Answer)>();
        long sentId = 0;
        long statusSent = Stopwatch.GetTimestamp();
        while (true)
        {
            bool isFinishing = IsFinishing;
            while (_live.Reader.TryRead(out MqttApplicationMessage? message))
            {
                await client.PublishAsync(message, alive).WaitAsync(Timing.Timeout, alive);
            }

            // Its acknowledgement is also what shows up a half-open connection.
            TimeSpan untilStatus = StatusMessage.Period - Stopwatch.GetElapsedTime(statusSent);
            if (untilStatus <= TimeSpan.Zero)
            {
                await SendStatusAsync(client, _status(), alive);
                statusSent = Stopwatch.GetTimestamp();
                continue;
            }

            while (inFlight.Count < MostInFlight && _outbox.After(sentId) is { } next)
            {
                inFlight.Enqueue((next, SendAsync(client, next.Topic, next.Payload, next.Retain, alive)));
                sentId = next.Id;
            }

            if (inFlight.TryDequeue(out var oldest))
            {
                await ConfirmAsync(oldest.Answer, oldest.Entry.Topic, alive);
                _outbox.Acknowledge(oldest.Entry.Id);
            }

            // Not sooner, or a broker that refuses the oldest message would seem to be back after every retry.
            Established();
            if (oldest.Entry is not null)
            {
                continue;
            }

            if (isFinishing)
            {
                await SendStatusAsync(client, _status().Ended(StatusMessage.Stopped), alive);
                await client.DisconnectAsync(new MqttClientDisconnectOptions(), CancellationToken.None);
                return;
            }

            await _wake.WaitAsync((int)untilStatus.TotalMilliseconds + 1, alive);
        }
    }

    private static MqttApplicationMessage Packet(
        string topic, byte[] payload, MqttQualityOfServiceLevel qos, bool retain) =>
        new() { Topic = topic, PayloadSegment = payload, QualityOfServiceLevel = qos, Retain = retain };

    private static Task<MqttClientPublishResult> SendAsync(
        IMqttClient client, string topic, byte[] payload, bool retain, CancellationToken alive) =>
        client.PublishAsync(Packet(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain), alive);

    private Task SendStatusAsync(IMqttClient client, StatusMessage status, CancellationToken alive) =>
        ConfirmAsync(SendAsync(client, _statusTopic, Payloads.Write(status), true, alive), _statusTopic, alive);

    private async Task ConfirmAsync(Task<MqttClientPublishResult> answer, string topic, CancellationToken alive)
    {
        if (await answer.WaitAsync(Timing.Timeout, alive) is { IsSuccess: false } refusal)
        {
            throw new HrvEdgeException(
                $"The broker at {Address} refuses {topic} ({refusal.ReasonCode}); check its access rules.");
        }
    }

    private void Wake()
    {
        if (_wake.CurrentCount == 0)
        {
            _wake.Release();
        }
    }
}
