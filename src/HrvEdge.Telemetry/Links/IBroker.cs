namespace HrvEdge.Telemetry.Links;

/// <summary>A broker to connect to: somebody else's, or the embedded one.</summary>
internal interface IBroker
{
    BrokerAddress Address { get; }

    /// <summary>Called before each attempt to connect. A <c>HrvEdgeException</c> says why not to try.</summary>
    Task PrepareAsync() => Task.CompletedTask;
}
