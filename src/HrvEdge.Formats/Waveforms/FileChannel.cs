using HrvEdge.Core;

namespace HrvEdge.Formats.Waveforms;

/// <summary>A channel as its file describes it.</summary>
/// <param name="Number">What <c>--channel</c> takes in place of the name.</param>
/// <param name="Name">Its label, made printable.</param>
/// <param name="RateHz">Null where the file does not state it.</param>
internal sealed record FileChannel(int Number, string Name, double? RateHz)
{
    /// <summary>The sensor's type, where the file gives one beside the name.</summary>
    public string Sensor { get; init; } = "";

    /// <summary>A second number that users may know it by, such as its column. Real numbers come first.</summary>
    public int? AlsoNumbered { get; init; }

    /// <summary>A slow channel that is called "Pulse" holds the pulse rate.</summary>
    public ChannelContent Content =>
        RateHz < 20 && Name.Contains("pulse", StringComparison.OrdinalIgnoreCase) ? ChannelContent.HeartRate
        : ChannelNames.ContentOf(Sensor) is var known and not ChannelContent.Unknown ? known
        : ChannelNames.ContentOf(Name);

    public SignalKind? Kind => Content switch
    {
        ChannelContent.Ecg => SignalKind.Ecg,
        ChannelContent.Ppg => SignalKind.Ppg,
        _ => null,
    };

    public override string ToString() => $"{Number} '{Name}'";
}
