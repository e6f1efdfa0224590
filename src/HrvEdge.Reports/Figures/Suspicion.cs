using HrvEdge.Core;
using HrvEdge.Core.Labelling;

namespace HrvEdge.Reports.Figures;

/// <summary>Why a person should look at a beat or the interval that it ends.</summary>
internal enum Suspicion
{
    None,
    Long,
    Ectopic,
    Doubtful,
}

internal static class Suspicions
{
    /// <summary>Long is over 1.8 s, as in Medeiros 2010, or what the labeller takes to hide a beat.</summary>
    public static Suspicion Suspicion(this Beat beat) =>
        beat.Label == BeatLabel.Ectopic ? Figures.Suspicion.Ectopic
        : beat.Label == BeatLabel.Doubtful || beat.Reason == BeatReason.ExtraBeat ? Figures.Suspicion.Doubtful
        : beat.IntervalUs > OutlierRules.LongestUs || beat.Reason == BeatReason.MissedBeat ? Figures.Suspicion.Long
        : Figures.Suspicion.None;
}
