namespace HrvEdge.Core;

/// <summary>What a stretch of a channel is like.</summary>
public enum SignalState
{
    Good,

    /// <summary>The signal moves, but beats cannot be told from noise with confidence, or there are none.</summary>
    Noisy,

    /// <summary>The signal is constant.</summary>
    Flat,

    /// <summary>The signal rests against a limit of the converter or amplifier.</summary>
    Clipped,

    /// <summary>The sensor says that it is off the body.</summary>
    LeadOff,

    /// <summary>Samples or intervals are missing.</summary>
    Gap,

    /// <summary>Beats are clear, but too few of them follow a sinus rhythm.</summary>
    IrregularRhythm,
}
