using System.Net;
using System.Net.Sockets;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Server;

namespace HrvEdge.Telemetry.Links;

/// <summary>Accepts the embedded broker's connections, and limits their number, packet size and packet rate.</summary>
internal sealed class BrokerListener : IMqttServerAdapter
{
    public const int MostClients = 32;
    public const int MostPublishesPerSecond = 2000;

    /// <summary>For the TLS handshake, and again for the first packet.</summary>
    public static readonly TimeSpan GreetingLimit = TimeSpan.FromSeconds(10);

    private readonly List<Socket> _sockets = [];
    private readonly BrokerLogin _login;
    private readonly CancellationTokenSource _stop = new();
    private int _clients;

    public BrokerListener(IPEndPoint endPoint, bool alsoIPv6Loopback, BrokerLogin login)
    {
        _login = login;
        _sockets.Add(Listen(endPoint));
        Port = ((IPEndPoint)_sockets[0].LocalEndPoint!).Port;
        try
        {
            _sockets.AddRange(alsoIPv6Loopback ? [Listen(new IPEndPoint(IPAddress.IPv6Loopback, Port))] : []);
        }
        catch (SocketException fault) when (fault.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            Dispose();
            throw;
        }
        catch (SocketException)
        {
            // This machine has no IPv6.
        }
    }

    public int Port { get; }

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        _sockets.ForEach(socket => _ = AcceptAsync(socket));
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _stop.Cancel();
        _sockets.ForEach(socket => socket.Dispose());
    }

    /// <summary>One end of a private pair of sockets, whose other end is served with no TLS and no limits.</summary>
    public async Task<Stream> OpenOwnAsync(CancellationToken cancellation)
    {
        using Socket door = Listen(new IPEndPoint(IPAddress.Loopback, 0));
        var near = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await near.ConnectAsync(door.LocalEndPoint!, cancellation);
        Socket far;
        while (!(far = await door.AcceptAsync(cancellation)).RemoteEndPoint!.Equals(near.LocalEndPoint))
        {
            far.Dispose();
        }

        _ = ServeAsync(far, isOwn: true);
        return new NetworkStream(near, ownsSocket: true);
    }

    private static Socket Listen(IPEndPoint endPoint)
    {
        var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            if (endPoint.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            socket.Bind(endPoint);
            socket.Listen();
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    private static Func<PacketHeader, CancellationToken, Task> Limits()
    {
        // Acknowledgements come as fast as the device publishes, so other packets get more room.
        var publishes = new RateLimit(MostPublishesPerSecond, MostPublishesPerSecond / 10);
        var others = new RateLimit(10 * MostPublishesPerSecond, MostPublishesPerSecond);
        return async (packet, cancellation) =>
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(packet.Length, Wire.MostPacketBytes);
            for (RateLimit limit = packet.IsPublish ? publishes : others; !limit.TryTake();)
            {
                await Task.Delay(limit.Pause, cancellation);
            }
        };
    }

    private async Task AcceptAsync(Socket listening)
    {
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                _ = ServeAsync(await listening.AcceptAsync(_stop.Token), isOwn: false);
            }
            catch (Exception fault)
                when (fault is SocketException or OperationCanceledException or ObjectDisposedException)
            {
                await Task.Delay(100, CancellationToken.None);
            }
        }
    }

    private async Task ServeAsync(Socket socket, bool isOwn)
    {
        int place = isOwn ? 0 : 1;
        try
        {
            if (Interlocked.Add(ref _clients, place) > MostClients && !isOwn)
            {
                return;
            }

            await Task.Yield();
            socket.NoDelay = true;
            Stream stream = new NetworkStream(socket, ownsSocket: true);
            if (_login.NeedsTls && !isOwn)
            {
                using var limit = new CancellationTokenSource(GreetingLimit);
                stream = await Tls.AcceptAsync(stream, _login, limit.Token);
            }

            using MqttChannelAdapter adapter =
                new Wire(stream, isOwn ? (_, _) => Task.CompletedTask : Limits()).Adapter(MqttProtocolVersion.Unknown);
            await ClientHandler!(adapter);
        }
        catch (Exception)
        {
            // Whatever one client does, it only ends that client's connection.
        }
        finally
        {
            socket.Dispose();
            Interlocked.Add(ref _clients, -place);
        }
    }
}
