namespace HrvEdge.Core.Conditioning;

/// <summary>
/// The few settings in which finding pulses differs from finding QRS complexes. Lengths are in samples of the trace,
/// ratios in 256ths of an octave, correlations in 1024ths.
/// </summary>
internal sealed class Traits
{
    public static readonly Traits Ecg = new()
    {
        Hertz = 150,
        BeatReach = 36,
        BeatHalfWidth = 20,
        Lags = 5,
        ShadowMs = 390,
        LookAheadMs = 550,
        PlainRatio = 460,
        ClearRatio = 620,
        ChanceCorrelation = 700,
        SameCorrelation = 920,
        TwinCorrelation = 980,
        JitterVariance = 40_000,
    };

    public static readonly Traits Ppg = new()
    {
        Hertz = 50,
        BeatReach = 12,
        BeatHalfWidth = 8,
        Lags = 2,
        ShadowMs = 520,
        LookAheadMs = 800,
        PlainRatio = 400,
        ClearRatio = 480,
        ChanceCorrelation = 800,
        SameCorrelation = 930,
        TwinCorrelation = 0,
        JitterVariance = 6_000_000,
    };

    /// <summary>The working rate.</summary>
    public int Hertz { get; private set; }

    /// <summary>How far to each side a beat is looked at; no other beat lies so near.</summary>
    public int BeatReach { get; private set; }

    /// <summary>How far to each side of its peak a beat raises the envelope.</summary>
    public int BeatHalfWidth { get; private set; }

    /// <summary>How far to each side of the envelope's peak a template is tried.</summary>
    public int Lags { get; private set; }

    /// <summary>How long after a beat its T wave or dicrotic wave may come.</summary>
    public int ShadowMs { get; private set; }

    /// <summary>How much signal must follow a peak before it can be judged and timed.</summary>
    public int LookAheadMs { get; private set; }

    /// <summary>The height over the background that speaks neither for a beat nor against it.</summary>
    public int PlainRatio { get; private set; }

    /// <summary>The height over the background at which an odd shape is the beat's own, not the noise's.</summary>
    public int ClearRatio { get; private set; }

    /// <summary>The correlation with a template that a peak of noise reaches.</summary>
    public int ChanceCorrelation { get; private set; }

    /// <summary>The correlation at which two beats are of one kind.</summary>
    public int SameCorrelation { get; private set; }

    /// <summary>
    /// The correlation with a template that makes two peaks of equal height twins. A pulse changes shape with its rate,
    /// so for pulses the height must do.
    /// </summary>
    public int TwinCorrelation { get; private set; }

    /// <summary>
    /// The µs² of timing error for each 1024th that noise takes off a correlation. A slow wave suffers more.
    /// </summary>
    public int JitterVariance { get; private set; }
}
