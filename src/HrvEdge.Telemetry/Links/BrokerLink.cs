using System.Diagnostics;
using MQTTnet;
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
    private TaskCompletionSource _hurry = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile LinkState _state = LinkState.Connecting;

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

    protected abstract void Configure(MqttClientOptionsBuilder options, IMqttClient client);

    /// <summary>
    /// Uses a connection until it fails, or returns when there is no more to do. It calls <see cref="Established"/>
    /// once the broker has accepted what it needs. <paramref name="alive"/> is cancelled when the connection ends.
    /// </summary>
    protected abstract Task WorkAsync(IMqttClient client, CancellationToken alive);

    protected void Established() => Enter(LinkState.Connected);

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
        await broker.PrepareAsync();

        // A new client each time, so that nothing of a broken connection lives on.
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        using var alive = CancellationTokenSource.CreateLinkedTokenSource(_abort.Token);
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(Address.Host, Address.Port)
            .WithTlsOptions(tls => tls.UseTls(Address.UsesTls).WithTargetHost(Address.Host)
                // Checking revocation needs the internet, which a field device may lack.
                .WithIgnoreCertificateRevocationErrors())
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithKeepAlivePeriod(KeepAlive)
            .WithoutPacketFragmentation();
        Configure(options, client);

        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += _ => Task.FromResult(lost.TrySetResult());
        MqttClientConnectResult answer =
            await client.ConnectAsync(options.Build(), alive.Token).WaitAsync(Timing.Timeout, alive.Token);
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw LinkFaults.Refusal(answer.ResultCode, Address);
        }

        Task work = WorkAsync(client, alive.Token);
        await Task.WhenAny(work, lost.Task);
        await alive.CancelAsync();
        await work;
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
