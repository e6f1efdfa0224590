using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using HrvEdge.Analysis;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace HrvEdge.Telemetry.Links;

/// <summary>A broker inside the process, which only this machine can reach. Port 0 takes any free port.</summary>
internal sealed class EmbeddedBroker(int port) : IBroker, IAsyncDisposable
{
    private MqttServer? _server;
    private SubscriberPacing? _pacing;

    public BrokerAddress Address { get; private set; } = BrokerAddress.Loopback(port);

    /// <summary>
    /// Starts listening. While the port is somebody else's this fails, so nothing is ever sent to them.
    /// </summary>
    public async Task PrepareAsync()
    {
        if (_server is not null)
        {
            return;
        }

        try
        {
            await ListenAsync(HasIPv6Loopback() ? IPAddress.IPv6Loopback : IPAddress.None);
        }
        catch (SocketException fault)
        {
            string cause = fault.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? "is taken"
                : $"cannot be opened ({fault.Message})";
            throw new HrvEdgeException(
                $"Port {port} {cause}; choose another with --listen, or use a broker there with --broker {Address}.");
        }
    }

    /// <summary>Returns when every connected subscriber has all that was published, or when cancelled.</summary>
    public Task DrainAsync(CancellationToken cancellation) => _pacing?.DrainAsync(cancellation) ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (_server is { } server)
        {
            _server = null;
            await server.StopAsync();
            server.Dispose();
        }
    }

    private static bool HasIPv6Loopback()
    {
        try
        {
            using var probe = new Socket(AddressFamily.InterNetworkV6, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(new IPEndPoint(IPAddress.IPv6Loopback, 0));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    // mosquitto_sub and Paho send no client id unless told to, and MQTTnet refuses such clients.
    private static Task NameIfNameless(ValidatingConnectionEventArgs connection)
    {
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            PacketOf(connection).ClientId = connection.AssignedClientIdentifier = $"auto-{Guid.NewGuid():N}";
        }

        return Task.CompletedTask;
    }

    // MQTTnet honours an assigned id for MQTT 5 only, and offers no other way to the packet.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs connection);

    private async Task ListenAsync(IPAddress ipv6)
    {
        MqttServerOptions options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(ipv6)
            .WithMaxPendingMessagesPerClient(SubscriberPacing.QueueLimit)
            .WithoutPacketFragmentation()
            .Build();

        // The default resets a connection on closing, which throws away what a subscriber has yet to read.
        options.DefaultEndpointOptions.LingerState = new LingerOption(false, 0);
        options.KeepAliveOptions.MonitorInterval = TimeSpan.FromSeconds(5);

        MqttServer server = new MqttServerFactory().CreateMqttServer(options);
        server.ValidatingConnectionAsync += NameIfNameless;
        var pacing = new SubscriberPacing(server);
        try
        {
            await server.StartAsync();
        }
        catch (SocketException)
        {
            server.Dispose();
            throw;
        }

        (_server, _pacing) = (server, pacing);
        Address = BrokerAddress.Loopback(options.DefaultEndpointOptions.Port);
    }
}
