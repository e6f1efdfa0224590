namespace HrvEdge.Core.Labelling;

/// <summary>What a beat's waveform says about it.</summary>
internal enum Look
{
    /// <summary>There is no waveform.</summary>
    Unseen,
    Usual,

    /// <summary>Clear, and unlike the usual beat.</summary>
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
}
