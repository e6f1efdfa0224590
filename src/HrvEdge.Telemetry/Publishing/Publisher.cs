using System.Diagnostics;
using System.Threading.Channels;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace HrvEdge.Telemetry.Publishing;

internal sealed record PublishingOptions
{
    public const int DefaultBackfillRate = 1000;

    /// <summary>Messages a second, for back-fill and requested ranges together. It may be infinite.</summary>
    public double BackfillRate { get; init; } = DefaultBackfillRate;

    public bool HomeAssistant { get; init; }
}

/// <summary>A device's link: its status and waveform, its outbox, and answers to what it is asked, in turns.</summary>
internal sealed class Publisher : BrokerLink
{
    private const int MostLiveMessages = 32;

    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(1);

    private readonly DeviceId _device;
    private readonly PublishingOptions _options;
    private readonly Delivery _delivery;
    private readonly RequestDesk _desk;
    private readonly Func<StatusMessage> _status;
    private readonly string _statusTopic;
    private readonly string _clientId;
    private readonly SemaphoreSlim _wake = new(0);
    private readonly Channel<(string Topic, byte[] Payload)> _live = Channel.CreateBounded<(string, byte[])>(
        new BoundedChannelOptions(MostLiveMessages) { FullMode = BoundedChannelFullMode.DropOldest });

    private volatile bool _isOutOfTime;

    /// <summary><paramref name="status"/> is called on a background thread whenever a status is due.</summary>
    public Publisher(
        IBroker broker,
        DeviceId device,
        IOutbox outbox,
        Func<StatusMessage> status,
        LinkTiming? timing = null,
        PublishingOptions? options = null)
        : base(broker, timing ?? LinkTiming.Default)
    {
        (_device, _status, _options) = (device, status, options ?? new PublishingOptions());
        _statusTopic = new Topic(device, TopicKind.Status).ToString();
        var pace = new RateLimit(_options.BackfillRate, Math.Max(1, _options.BackfillRate / 10));
        _delivery = new Delivery(outbox, pace, Timing);
        _desk = new RequestDesk(device, outbox, pace, () => status().Recording);

        // The same for each connection, so that a new one replaces a half-open one; no two processes share it.
        _clientId = $"hrvedge-{device}-{Random.Shared.Next():x8}";
        outbox.Added += Wake;
    }

    /// <summary>Remote commands are refused unless they are given something to control.</summary>
    public void Obey(RemoteControl? control) => _desk.Control = control;

    /// <summary>Sends a message at most once if the broker is connected. It never waits.</summary>
    public void SendLive(string topic, Message message)
    {
        if (State.IsConnected)
        {
            _live.Writer.TryWrite((topic, Payloads.Write(message)));
            Wake();
        }
    }

    /// <summary>Delivers the backlog and a last status. Gives up when the broker is down, or when cancelled.</summary>
    public async Task FinishAsync(CancellationToken cancellation)
    {
        BeginFinishing();
        Wake();
        await Running.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Even with a backlog left, the status should say that this was a clean end.
        _isOutOfTime = true;
        Wake();
        await Running.WaitAsync(State.IsConnected ? LastWords : TimeSpan.Zero, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await DisposeAsync();
    }

    protected override void Configure(MqttClientOptionsBuilder options, MqttProtocolVersion version) => options
        .WithClientId(_clientId)
        .WithWillTopic(_statusTopic)
        .WithWillPayload(Payloads.Write(_status().LastWill()))
        .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithWillRetain();

    protected override void Receive(MqttApplicationMessage packet)
    {
        if (_desk.Take(packet))
        {
            Wake();
        }
    }

    protected override async Task WorkAsync(Connection connection)
    {
        string? refusedOnce = await GreetAsync(connection);
        string? refusedStatus = null;
        _delivery.Rewind();
        for (long statusSent = 0; ;)
        {
            bool isFinishing = IsFinishing;

            // The status goes first, so that subscribers know the recording before its messages.
            if (statusSent == 0 || Stopwatch.GetElapsedTime(statusSent) >= StatusMessage.Period)
            {
                refusedStatus = await SendAsync(connection, _statusTopic, Payloads.Write(_status()));
                statusSent = Stopwatch.GetTimestamp();
                await _delivery.SendNewestAsync(connection);
            }

            for (int count = 0; count < MostLiveMessages && _live.Reader.TryRead(out var live); count++)
            {
                if (await connection.PublishOnceAsync(live.Topic, live.Payload) is { } reason)
                {
                    refusedOnce ??= $"{live.Topic} ({reason})";
                }
            }

            TimeSpan? deliveryPause = await _delivery.SendAsync(connection);
            Established((_delivery.Refused ?? refusedStatus ?? refusedOnce) is { } refused
                ? $"The broker at {Address} refuses {refused}; check its access rules and limits."
                : null);
            if (_isOutOfTime || (isFinishing && deliveryPause is null))
            {
                await SendAsync(connection, _statusTopic, Payloads.Write(_status().Ended(StatusMessage.Stopped)));
                await connection.CloseAsync();
                return;
            }

            TimeSpan? deskPause = await _desk.AnswerAsync(connection);
            TimeSpan untilStatus = StatusMessage.Period - Stopwatch.GetElapsedTime(statusSent);
            if (Sooner(Sooner(untilStatus, deliveryPause), deskPause) is { Ticks: > 0 } pause)
            {
                await _wake.WaitAsync((int)pause.TotalMilliseconds + 1, connection.Alive);
            }
        }
    }

    private static TimeSpan Sooner(TimeSpan one, TimeSpan? other) => other < one ? other.Value : one;

    private static async Task<string?> SendAsync(Connection connection, string topic, byte[] payload) =>
        await connection.PublishAsync(topic, payload, retain: true) is { } reason ? $"{topic} ({reason})" : null;

    private async Task<string?> GreetAsync(Connection connection)
    {
        // A device that may only publish is in order, unless it is meant to obey commands.
        string? refused = await connection.SubscribeAsync(_desk.Topics) || _desk.Control is null
            ? null
            : $"the subscription to {string.Join(" and ", _desk.Topics)}";
        foreach (var (topic, payload) in _options.HomeAssistant ? HomeAssistant.Discovery(_device, _status()) : [])
        {
            refused = await SendAsync(connection, topic, payload) ?? refused;
        }

        return refused;
    }

    private void Wake()
    {
        if (_wake.CurrentCount == 0)
        {
            _wake.Release();
        }
    }
}
