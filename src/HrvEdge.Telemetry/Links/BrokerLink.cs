using System.Diagnostics;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Formatter;

namespace HrvEdge.Telemetry.Links;

/// <summary>
/// Keeps a connection to a broker: connects, lets the subclass work until something fails, backs off, and tries again.
/// </summary>
internal abstract class BrokerLink(IBroker broker, LinkTiming timing) : IAsyncDisposable
{
    // A broker sends the last will after one and a half of these.
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    private readonly CancellationTokenSource _abort = new();
    private readonly TaskCompletionSource _hurry = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile LinkState _state = LinkState.Connecting;
    private bool _hasSpokenVersion5;

    /// <summary>Raised on a background thread. Retries that fail in the same way raise nothing.</summary>
    public event Action<LinkState>? StateChanged;

    public LinkState State => _state;

    public BrokerAddress Address => broker.Address;

    protected LinkTiming Timing { get; } = timing;

    /// <summary>Ends when the work is done or the link gives up.</summary>
    protected Task Running { get; private set; } = Task.CompletedTask;

    protected bool IsFinishing => _hurry.Task.IsCompleted;

    public void Start() => Running = Task.Run(RunAsync);

    public async ValueTask DisposeAsync()
    {
        await _abort.CancelAsync();
        await Running;
    }

    /// <summary>From now on, the link tries once more at once, and gives up if that fails.</summary>
    protected void BeginFinishing() => _hurry.TrySetResult();

    protected abstract void Configure(MqttClientOptionsBuilder options, MqttProtocolVersion version);

    /// <summary>
    /// Uses a connection until it fails, or returns when there is no more to do. It calls <see cref="Established"/>
    /// once the broker has accepted what it needs, and must send something every few seconds: MQTTnet's own pings
    /// are off, and would stop anyway when the wall clock is set back.
    /// </summary>
    protected abstract Task WorkAsync(Connection connection);

    /// <summary>Takes a message from a subscription, on a background thread.</summary>
    protected abstract void Receive(MqttApplicationMessage packet);

    protected void Established(string? problem = null) =>
        Enter(problem is null ? LinkState.Connected : new LinkState(true, problem));

    private async Task RunAsync()
    {
        for (int failures = 0; ;)
        {
            bool isLastTry = IsFinishing;
            long started = Stopwatch.GetTimestamp();
            try
            {
                await ConnectAndWorkAsync();
                return;
            }
            catch (Exception fault)
            {
                // MQTTnet throws many kinds, depending on where a connection breaks; none may end the loop.
                if (_abort.IsCancellationRequested)
                {
                    return;
                }

                bool wasSteady = State.IsConnected && Stopwatch.GetElapsedTime(started) > Timing.LongestRetry;
                failures = wasSteady ? 1 : Math.Min(failures + 1, 30);
                Enter(new LinkState(false, LinkFaults.Describe(fault, Address, State.IsConnected)));
            }

            await _hurry.Task.WaitAsync(Timing.RetryDelay(failures), _abort.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (isLastTry || _abort.IsCancellationRequested)
            {
                return;
            }
        }
    }

    private async Task ConnectAndWorkAsync()
    {
        if (!await TryVersionAsync(Address.Version ?? MqttProtocolVersion.V500, mayFallBack: Address.Version is null))
        {
            await TryVersionAsync(MqttProtocolVersion.V311, mayFallBack: false);
        }
    }

    private async Task<bool> TryVersionAsync(MqttProtocolVersion version, bool mayFallBack)
    {
        using var opening = CancellationTokenSource.CreateLinkedTokenSource(_abort.Token);
        opening.CancelAfter(Timing.Timeout);
        await using Stream stream = await broker.OpenAsync(opening.Token);
        using var connection = new Connection(stream, Timing.Timeout, Receive, _abort.Token);
        MqttClientConnectResultCode answer;
        try
        {
            answer = await connection.ConnectAsync(Options(version));
        }
        catch (MqttConnectingFailedException) when (mayFallBack && !_hasSpokenVersion5)
        {
            // Some older brokers just hang up. One that has spoken 5 is only having trouble.
            return false;
        }

        // 1 is how MQTT 3.1.1 refuses a version.
        if (mayFallBack && (answer == MqttClientConnectResultCode.UnsupportedProtocolVersion || (int)answer == 1))
        {
            return false;
        }

        if (answer != MqttClientConnectResultCode.Success)
        {
            throw LinkFaults.Refusal(answer, Address);
        }

        _hasSpokenVersion5 = version == MqttProtocolVersion.V500;
        await connection.RunAsync(WorkAsync);
        return true;
    }

    private MqttClientOptionsBuilder Options(MqttProtocolVersion version)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(Address.Host, Address.Port)
            .WithProtocolVersion(version)
            .WithKeepAlivePeriod(KeepAlive);
        if (Address.Login is { User: not null } or { Password: not null })
        {
            options.WithCredentials(Address.Login.User ?? BrokerLogin.DefaultUser, Address.Login.Password);
        }

        Configure(options, version);
        return options;
    }

    private void Enter(LinkState state)
    {
        if (state != _state)
        {
            _state = state;
            StateChanged?.Invoke(state);
        }
    }
}
