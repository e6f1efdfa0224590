namespace HrvEdge.Core;

public enum BeatLabel
{
    Normal,
    Ectopic,
    Doubtful,
}

/// <summary>Why a beat, or the interval that it ends, is not normal.</summary>
public enum BeatReason
{
    None,

    /// <summary>It came too early for the rhythm.</summary>
    Premature,

    /// <summary>Its shape differs from the usual beat's.</summary>
    Shape,

    /// <summary>It came too late for the rhythm, though not by a whole beat.</summary>
    Pause,

    /// <summary>Its interval spans beats that were not found.</summary>
    MissedBeat,

    /// <summary>It splits an ordinary interval in two.</summary>
    ExtraBeat,

    /// <summary>Noise or clipping leaves it, or its time, uncertain.</summary>
    Noise,
}

/// <summary>One heartbeat with the interval that it ends.</summary>
public readonly struct Beat(long timeUs, int intervalUs, BeatLabel label, BeatReason reason, bool isNormalToNormal)
{
    internal Beat(
        long timeUs, int intervalUs, BeatLabel label, BeatReason reason, bool isNormalToNormal, int jitterUs, bool isCloseCall)
        : this(timeUs, intervalUs, label, reason, isNormalToNormal)
    {
        JitterUs = jitterUs;
        IsCloseCall = isCloseCall;
    }

    /// <summary>Microseconds from the start of the recording.</summary>
    public long TimeUs { get; } = timeUs;

    /// <summary>Microseconds since the beat before; 0 for the first beat and after a gap.</summary>
    public int IntervalUs { get; } = intervalUs;

    public BeatLabel Label { get; } = label;

    public BeatReason Reason { get; } = reason;

    /// <summary>
    /// Whether the interval counts towards HRV. Two intervals are adjacent, so that their difference counts too, when
    /// two beats in a row have this set.
    /// </summary>
    public bool IsNormalToNormal { get; } = isNormalToNormal;

    /// <summary>An estimate of the random error of its time; 0 where nothing is known.</summary>
    internal int JitterUs { get; }

    /// <summary>Whether its interval counts could well have been decided the other way.</summary>
    internal bool IsCloseCall { get; }
}
