namespace HrvEdge.Core.Labelling;

/// <summary>What a beat's waveform says about it.</summary>
internal enum Look
{
    /// <summary>Like the sinus beat, or there is no waveform to tell by.</summary>
    Usual,

    /// <summary>Like the sinus beat, P wave and all: not ectopic, unless very early or followed by a pause.</summary>
    Sinus,

    /// <summary>Nearly like the sinus beat: ectopic if it also comes a little early.</summary>
    Odd,

    /// <summary>Clear, and unlike the sinus beat.</summary>
    Different,

    /// <summary>Too noisy to say, or to time well.</summary>
    Unclear,
}

/// <summary>A beat before its timing has been judged.</summary>
internal struct Sighting
{
    public long TimeUs;
    public Look Look;

    /// <summary>Beats of one family were timed by the same template, so the time between them is true.</summary>
    public int Family;

    /// <summary>See <see cref="Beat.JitterUs"/>.</summary>
    public int JitterUs;

    /// <summary>The ECG since the beat before is so quiet that no beat can have been missed in it.</summary>
    public bool FollowsQuiet;

    /// <summary>Recent beats follow a steady P wave, so the atria are not fibrillating.</summary>
    public bool HasPWaves;

    public readonly bool LooksSinus => Look is Look.Usual or Look.Sinus or Look.Odd;
}
