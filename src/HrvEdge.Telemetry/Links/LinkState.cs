namespace HrvEdge.Telemetry.Links;

/// <summary>Whether a broker is connected and, once an attempt has failed, why not.</summary>
/// <param name="IsConnected">Whether messages can flow.</param>
/// <param name="Problem">One sentence for the user. While connected, it says what the broker refuses.</param>
internal sealed record LinkState(bool IsConnected, string? Problem = null)
{
    public static LinkState Connecting { get; } = new(false);

    public static LinkState Connected { get; } = new(true);
}
