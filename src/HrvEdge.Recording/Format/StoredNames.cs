using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Recording.Format;

/// <summary>Recordings spell things as the messages do, so that no enumeration's order is frozen.</summary>
internal static class StoredNames
{
    public const string MissingGap = "missing";
    public const string LeadOffGap = "lead_off";

    public static Dictionary<string, SignalKind> Kinds { get; } = Enum.GetValues<SignalKind>().ToDictionary(Names.Name);

    public static Dictionary<string, BeatLabel> Labels { get; } = Enum.GetValues<BeatLabel>().ToDictionary(Names.Name);

    public static Dictionary<string, BeatReason> Reasons { get; } =
        Enum.GetValues<BeatReason>().ToDictionary(Names.Name);

    public static Dictionary<string, SignalState> States { get; } =
        Enum.GetValues<SignalState>().ToDictionary(Names.Name);
}
