using System.Buffers.Binary;
using HrvEdge.Core;

namespace HrvEdge.Analysis.Signals;

/// <summary>What a sensor that finds beats by itself says of the time since its last finding.</summary>
/// <param name="TimeUs">Where that time ends, from the start of the recording.</param>
/// <param name="State">What the signal was like until then.</param>
/// <param name="Beat">The beat at that end, if there is one.</param>
public readonly record struct Finding(long TimeUs, SignalState State, Beat? Beat = null)
{
    /// <summary>The length of the form that recordings store.</summary>
    internal const int StoredBytes = 20;

    private const int IsBeat = 1, IsNormalToNormal = 2, IsCloseCall = 4;

    internal static Finding Read(ReadOnlySpan<byte> bytes)
    {
        long timeUs = BinaryPrimitives.ReadInt64LittleEndian(bytes);
        int flags = bytes[19];
        var beat = new Beat(
            timeUs,
            BinaryPrimitives.ReadInt32LittleEndian(bytes[8..]),
            (BeatLabel)bytes[17],
            (BeatReason)bytes[18],
            (flags & IsNormalToNormal) != 0,
            BinaryPrimitives.ReadInt32LittleEndian(bytes[12..]),
            (flags & IsCloseCall) != 0);
        return new Finding(timeUs, (SignalState)bytes[16], (flags & IsBeat) != 0 ? beat : null);
    }

    internal void Write(Span<byte> bytes)
    {
        Beat beat = Beat.GetValueOrDefault();
        BinaryPrimitives.WriteInt64LittleEndian(bytes, TimeUs);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[8..], beat.IntervalUs);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[12..], beat.JitterUs);
        (bytes[16], bytes[17], bytes[18]) = ((byte)State, (byte)beat.Label, (byte)beat.Reason);
        bytes[19] = (byte)((Beat is null ? 0 : IsBeat) | (beat.IsNormalToNormal ? IsNormalToNormal : 0)
            | (beat.IsCloseCall ? IsCloseCall : 0));
    }
}
