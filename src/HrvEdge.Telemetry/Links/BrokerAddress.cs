using System.Net;
using System.Net.Sockets;
using HrvEdge.Analysis;
using MQTTnet.Formatter;

namespace HrvEdge.Telemetry.Links;

internal sealed record BrokerAddress(string Host, int Port, bool UsesTls = false) : IBroker
{
    public const int PlainPort = 1883;
    public const int TlsPort = 8883;

    public BrokerLogin Login { get; init; } = BrokerLogin.None;

    /// <summary>Null tries MQTT 5, and then 3.1.1.</summary>
    public MqttProtocolVersion? Version { get; init; }

    public bool IsLoopback => Host == "localhost" || (IPAddress.TryParse(Host, out var ip) && IPAddress.IsLoopback(ip));

    BrokerAddress IBroker.Address => this;

    public static BrokerAddress Loopback(int port = PlainPort) => new("127.0.0.1", port);

    /// <summary>
    /// Reads <c>[mqtt[s]://]host[:port]</c>. Errors do not repeat the text, which may hold a password.
    /// </summary>
    public static BrokerAddress Parse(string text)
    {
        text = text.Trim();
        if (text.Contains('@'))
        {
            throw new UsageException("A broker's address cannot hold a user name or password; give those apart.");
        }

        if (!Uri.TryCreate(text.Contains("://") ? text : $"mqtt://{text}", UriKind.Absolute, out Uri? uri)
            || uri is not { Scheme: "mqtt" or "mqtts", PathAndQuery: "/", Fragment: "", Port: not 0 }
            || uri.HostNameType is UriHostNameType.Basic or UriHostNameType.Unknown)
        {
            throw new UsageException(
                "Write the broker's address as mqtt://host:port or mqtts://host:port, such as mqtt://localhost:1883.");
        }

        bool usesTls = uri.Scheme == "mqtts";
        return new BrokerAddress(uri.DnsSafeHost, uri.Port > 0 ? uri.Port : usesTls ? TlsPort : PlainPort, usesTls);
    }

    public async Task<Stream> OpenAsync(CancellationToken cancellation)
    {
        if (Login.NeedsTls && !UsesTls)
        {
            throw new UsageException($"Certificates are for TLS, and {this} has none; write the address as mqtts://.");
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(Host, Port, cancellation);
            var stream = new NetworkStream(socket, ownsSocket: true);
            return UsesTls ? await Tls.ConnectAsync(stream, this, cancellation) : stream;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public override string ToString() =>
        $"{(UsesTls ? "mqtts" : "mqtt")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}
