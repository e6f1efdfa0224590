using System.Net;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Cli.Live;

/// <summary>Where a run publishes, and how.</summary>
internal sealed record MqttOptions
{
    /// <summary>Somebody else's broker, with the login for it. Null for the embedded one.</summary>
    public BrokerAddress? Broker { get; init; }

    public int ListenPort { get; init; } = BrokerAddress.PlainPort;

    /// <summary>Null for loopback.</summary>
    public IPAddress? ListenAddress { get; init; }

    public BrokerLogin Login { get; init; } = BrokerLogin.None;

    public PublishingOptions Publishing { get; init; } = new();

    public bool RemoteCommands { get; init; }

    /// <summary>What is allowed but unwise.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IBroker CreateBroker() => (IBroker?)Broker ?? new EmbeddedBroker(ListenPort, ListenAddress, Login);
}
