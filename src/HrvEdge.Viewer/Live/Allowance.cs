namespace HrvEdge.Viewer.Live;

/// <summary>What one channel may keep. All channels share one budget, so more devices take no more memory.</summary>
internal readonly record struct Allowance(int Channels)
{
    public const int Events = 200;

    public int Beats => Math.Min(200_000, 1_000_000 / Channels);

    /// <summary>Of each length.</summary>
    public int Windows => Math.Max(1, 4096 / Channels);

    public int Samples => 8_000_000 / Channels;
}
