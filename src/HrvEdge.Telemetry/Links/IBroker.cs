namespace HrvEdge.Telemetry.Links;

/// <summary>A broker to connect to: somebody else's, or the embedded one.</summary>
internal interface IBroker
{
    BrokerAddress Address { get; }

    /// <summary>A new connection that is ready for MQTT. A <c>HrvEdgeException</c> says why there is none.</summary>
    Task<Stream> OpenAsync(CancellationToken cancellation);
}
