using HrvEdge.Analysis;

namespace HrvEdge.Telemetry.Links;

internal sealed record BrokerAddress(string Host, int Port, bool UsesTls = false) : IBroker
{
    public const int PlainPort = 1883;
    public const int TlsPort = 8883;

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
            throw new UsageException("A broker's address cannot hold a user name or password.");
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

    public override string ToString() =>
        $"{(UsesTls ? "mqtts" : "mqtt")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}
