using System.Net;
using System.Net.Sockets;
using HrvEdge.Analysis;
using MQTTnet.Server;

namespace HrvEdge.Telemetry.Links;

/// <summary>
/// A broker inside the process. With no address, only this machine can reach it. Port 0 takes any free port. Of the
/// login, the password is what clients must give, the certificate turns TLS on, and the authority vouches for clients.
/// </summary>
internal sealed class EmbeddedBroker : IBroker, IAsyncDisposable
{
    public const int LeastPasswordLength = 8;

    private readonly IPEndPoint _endPoint;
    private readonly bool _onBothLoopbacks;
    private (MqttServer Server, BrokerListener Listener, BrokerRules Rules, SubscriberPacing Pacing)? _running;

    public EmbeddedBroker(int port, IPAddress? address = null, BrokerLogin? login = null)
    {
        login ??= BrokerLogin.None;
        Check(address, login);
        _endPoint = new IPEndPoint(address ?? IPAddress.Loopback, port);
        _onBothLoopbacks = address is null;
        Address = new BrokerAddress($"{_endPoint.Address}", port, login.NeedsTls) { Login = login };
    }

    public BrokerAddress Address { get; private set; }

    /// <summary>Throws unless it is safe to listen so.</summary>
    public static void Check(IPAddress? address, BrokerLogin login)
    {
        if (address is not null && !IPAddress.IsLoopback(address) && !(login.Password?.Length >= LeastPasswordLength))
        {
            throw new UsageException(
                $"Other machines can reach {address}, so the embedded broker needs a password of at least "
                + $"{LeastPasswordLength} characters; give --password-file, or set HRVEDGE_PASSWORD.");
        }

        if (login is { User: not null, Password: null })
        {
            throw new UsageException("--user needs a password; give --password-file, or set HRVEDGE_PASSWORD.");
        }

        if (login is { NeedsTls: true, CertFile: null })
        {
            throw new UsageException("For TLS, the embedded broker needs its own certificate; give --cert-file.");
        }
    }

    /// <summary>Throws if the port cannot be had now. It lets no client in.</summary>
    public void TryPort() => Listen().Dispose();

    /// <summary>Starts listening, unless it already is. While the port is somebody else's, this fails.</summary>
    public async Task PrepareAsync()
    {
        if (_running is not null)
        {
            return;
        }

        BrokerListener listener = Listen();
        MqttServerOptions options = new MqttServerOptionsBuilder()
            .WithMaxPendingMessagesPerClient(SubscriberPacing.QueueLimit)
            .WithDefaultCommunicationTimeout(BrokerListener.GreetingLimit)
            .Build();

        // BrokerRules watches for silence instead.
        options.KeepAliveOptions.MonitorInterval = TimeSpan.FromSeconds(20);
        MqttServer server = new MqttServerFactory().CreateMqttServer(options, [listener]);
        _running = (server, listener, new BrokerRules(server, Address.Login), new SubscriberPacing(server));
        Address = Address with { Port = listener.Port };
        await server.StartAsync();
    }

    /// <summary>The process's own way in, which no limit and no other client can bar.</summary>
    public async Task<Stream> OpenAsync(CancellationToken cancellation)
    {
        await PrepareAsync();
        return await _running!.Value.Listener.OpenOwnAsync(cancellation);
    }

    /// <summary>Returns when every connected subscriber has all that was published, or when cancelled.</summary>
    public Task DrainAsync(CancellationToken cancellation) =>
        _running?.Pacing.DrainAsync(cancellation) ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (_running is var (server, _, rules, _))
        {
            _running = null;
            rules.Dispose();
            await server.StopAsync();
            server.Dispose();
        }
    }

    private BrokerListener Listen()
    {
        try
        {
            return new BrokerListener(_endPoint, _onBothLoopbacks, Address.Login);
        }
        catch (SocketException fault)
        {
            throw new HrvEdgeException(fault.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? $"Port {_endPoint.Port} is taken; choose another with --listen, "
                    + $"or use a broker there with --broker {BrokerAddress.Loopback(_endPoint.Port)}."
                : $"{_endPoint} cannot be opened ({fault.Message}); choose another with --listen.");
        }
    }
}
