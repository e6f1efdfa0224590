namespace HrvEdge.Telemetry.Links;

/// <summary>How long a link waits for things. All of it runs on the monotonic clock.</summary>
internal sealed record LinkTiming
{
    public static LinkTiming Default { get; } = new();

    /// <summary>For a connection, an acknowledgement or the answer to a ping.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(10);

    public TimeSpan FirstRetry { get; init; } = TimeSpan.FromSeconds(0.25);

    public TimeSpan LongestRetry { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Back-fill that takes longer than this lets the newest windows go ahead.</summary>
    public TimeSpan LongBackfill { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Before refused messages are tried again. It doubles while they are still refused.</summary>
    public TimeSpan FirstRefusalRetry { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>
    /// The pause after that many failures in a row, spread so that a fleet does not return all at once.
    /// </summary>
    public TimeSpan RetryDelay(int failures)
    {
        double seconds = Math.Min(FirstRetry.TotalSeconds * Math.Pow(2, failures - 1), LongestRetry.TotalSeconds);
        return TimeSpan.FromSeconds(seconds * (1 - (Random.Shared.NextDouble() / 4)));
    }
}
