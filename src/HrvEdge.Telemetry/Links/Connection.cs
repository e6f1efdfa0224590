using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace HrvEdge.Telemetry.Links;

/// <summary>
/// One MQTT connection. A call that gets no answer in time throws <see cref="TimeoutException"/>, which is how a
/// half-open connection shows; any other exception means that it was closed.
/// </summary>
internal sealed class Connection : IDisposable
{
    // What Mosquitto accepts by default. MQTT 3.1.1 has no way to ask.
    private const int UsualWindow = 20;
    private const int MostUnhandled = 256;

    // The most that a packet takes beside its topic and payload.
    private const int PublishOverhead = 10;

    private readonly IMqttClient _client;
    private readonly TimeSpan _timeout;
    private readonly CancellationTokenSource _alive;
    private uint? _mostBytes;
    private Action? _onFirstAnswer;

    public Connection(Stream stream, TimeSpan timeout, Action<MqttApplicationMessage> receive, CancellationToken abort)
    {
        _timeout = timeout;
        _alive = CancellationTokenSource.CreateLinkedTokenSource(abort);
        Alive = _alive.Token;

        // A flood then waits in the broker, and not in our memory.
        var room = new SemaphoreSlim(MostUnhandled);
        _client = new MqttClientFactory().CreateMqttClient(new Wire(stream, (packet, cancellation) =>
        {
            Interlocked.Exchange(ref _onFirstAnswer, null)?.Invoke();
            return packet.IsPublish ? room.WaitAsync(cancellation) : Task.CompletedTask;
        }));
        _client.ApplicationMessageReceivedAsync += received =>
        {
            room.Release();
            receive(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        _client.DisconnectedAsync += _ => Task.FromResult(Closed.TrySetResult());
    }

    /// <summary>Cancelled when the connection has ended.</summary>
    public CancellationToken Alive { get; }

    /// <summary>How many messages may await their acknowledgement at once.</summary>
    public int Window { get; private set; } = UsualWindow;

    private TaskCompletionSource Closed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task<MqttClientConnectResultCode> ConnectAsync(MqttClientOptionsBuilder builder)
    {
        MqttClientOptions options = builder.Build();
        if (options.ProtocolVersion == MqttProtocolVersion.V500)
        {
            options.MaximumPacketSize = Wire.MostPacketBytes;
        }

        // The links keep themselves alive. Once the broker knows the period, hide it from MQTTnet until it has decided
        // not to start its own pinging, which wakes four times a second.
        TimeSpan keepAlive = options.KeepAlivePeriod;
        _onFirstAnswer = () => options.KeepAlivePeriod = TimeSpan.Zero;
        MqttClientConnectResult answer = await _client.ConnectAsync(options, Alive).WaitAsync(_timeout, Alive);
        options.KeepAlivePeriod = keepAlive;
        Window = answer.ReceiveMaximum is > 0 and var most ? Math.Min((int)most, 100) : UsualWindow;
        _mostBytes = answer.MaximumPacketSize is > 0 and var bytes ? bytes : null;
        return answer.ResultCode;
    }

    /// <summary>Runs the work, and cancels it if the connection closes.</summary>
    public async Task RunAsync(Func<Connection, Task> work)
    {
        Task working = work(this);
        await Task.WhenAny(working, Closed.Task);
        await _alive.CancelAsync();
        await working;
    }

    /// <summary>Publishes at QoS 1. The result is null, or the broker's reason for refusing.</summary>
    public Task<string?> PublishAsync(string topic, byte[] payload, bool retain = false) =>
        SendAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);

    /// <summary>Publishes at QoS 0, where the only refusal that shows is one for size.</summary>
    public Task<string?> PublishOnceAsync(string topic, byte[] payload) =>
        SendAsync(topic, payload, MqttQualityOfServiceLevel.AtMostOnce, false);

    /// <summary>False if the broker refuses any of them.</summary>
    public async Task<bool> SubscribeAsync(params IEnumerable<string> filters)
    {
        var options = new MqttClientSubscribeOptionsBuilder();
        foreach (string filter in filters)
        {
            options.WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce);
        }

        MqttClientSubscribeResult answer =
            await _client.SubscribeAsync(options.Build(), Alive).WaitAsync(_timeout, Alive);
        return answer.Items.All(item => item.ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2);
    }

    public Task PingAsync() => _client.PingAsync(Alive).WaitAsync(_timeout, Alive);

    /// <summary>Ends it in good order, so that the broker does not send the last will.</summary>
    public Task CloseAsync() =>
        _client.DisconnectAsync(new MqttClientDisconnectOptions(), CancellationToken.None).WaitAsync(_timeout);

    public void Dispose()
    {
        _alive.Cancel();
        _client.Dispose();
        _alive.Dispose();
    }

    private async Task<string?> SendAsync(string topic, byte[] payload, MqttQualityOfServiceLevel qos, bool retain)
    {
        // The broker would hang up on it, and on everything else that is under way.
        if (PublishOverhead + topic.Length + payload.Length > _mostBytes)
        {
            return $"its packets have at most {_mostBytes} bytes";
        }

        var message = new MqttApplicationMessage
        {
            Topic = topic,
            PayloadSegment = payload,
            QualityOfServiceLevel = qos,
            Retain = retain,
        };
        return await _client.PublishAsync(message, Alive).WaitAsync(_timeout, Alive) is { IsSuccess: false } refusal
            ? refusal.ReasonString ?? refusal.ReasonCode.ToString()
            : null;
    }
}
