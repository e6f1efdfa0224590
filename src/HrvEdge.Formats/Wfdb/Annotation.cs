using HrvEdge.Core;

namespace HrvEdge.Formats.Wfdb;

/// <summary>One label of a WFDB annotation file, with the codes of PhysioNet's ecgcodes.h.</summary>
internal readonly record struct Annotation(double Seconds, int Code, string? Text = null, int Subtype = 0)
{
    public const int Normal = 1;
    public const int Ventricular = 5;
    public const int Supraventricular = 9;
    public const int Unclassified = 13;
    public const int Noise = 14;
    public const int FlutterStart = 32;
    public const int FlutterEnd = 33;

    /// <summary>The subtype of <see cref="Noise"/> from which on no signal can be read.</summary>
    public const int Unreadable = -1;

    /// <summary>Whether beats may have gone unlabelled here.</summary>
    public bool BreaksSeries => Code is FlutterStart or FlutterEnd || (Code, Subtype) is (Noise, Unreadable);

    /// <summary>Null unless this marks a beat. Bundle branch block leaves a beat's timing normal.</summary>
    public BeatLabel? Label => Code switch
    {
        Normal or 2 or 3 or 25 => BeatLabel.Normal,
        (>= 4 and <= 12) or 34 or 35 or 38 or 41 => BeatLabel.Ectopic,
        Unclassified or 30 => BeatLabel.Doubtful,
        _ => null,
    };
}
