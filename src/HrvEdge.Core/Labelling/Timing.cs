namespace HrvEdge.Core.Labelling;

/// <summary>The interval that a beat of sinus shape ends, with what is known around it.</summary>
internal struct Timing
{
    public const int Unknown = 0;

    public Look Look;
    public int IntervalUs;
    public int PreviousUs;

    /// <summary>The interval after it, or <see cref="Unknown"/>.</summary>
    public int NextUs;
    public bool FollowsNormal;
    public bool FollowsNormalInterval;
    public bool FollowsQuiet;
}

/// <summary>What is wrong with a beat or its interval, if anything. See <see cref="Beat.IsCloseCall"/>.</summary>
internal readonly struct Verdict(BeatReason reason, bool isCloseCall = false)
{
    public BeatReason Reason { get; } = reason;

    public bool IsCloseCall { get; } = isCloseCall;
}
