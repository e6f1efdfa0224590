using HrvEdge.Core;

namespace HrvEdge.Analysis.Signals;

/// <summary>How Core's enumerations are spelled in CSV, JSON and MQTT.</summary>
internal static class Names
{
    public static string Name(this SignalKind kind) => kind == SignalKind.Ecg ? "ecg" : "ppg";

    public static string Name(this BeatLabel label) => label switch
    {
        BeatLabel.Normal => "normal",
        BeatLabel.Ectopic => "ectopic",
        _ => "doubtful",
    };

    public static string Name(this BeatReason reason) => reason switch
    {
        BeatReason.Premature => "premature",
        BeatReason.Shape => "shape",
        BeatReason.Pause => "pause",
        BeatReason.MissedBeat => "missed_beat",
        BeatReason.ExtraBeat => "extra_beat",
        BeatReason.Noise => "noise",
        _ => "",
    };

    public static string Name(this SignalState state) => state switch
    {
        SignalState.Good => "good",
        SignalState.Noisy => "noisy",
        SignalState.Flat => "flat",
        SignalState.Clipped => "clipped",
        SignalState.LeadOff => "lead_off",
        SignalState.Gap => "gap",
        _ => "irregular_rhythm",
    };
}
