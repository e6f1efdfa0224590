using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.Bitalino;

/// <summary>
/// A BITalino frame is the top of a little-endian 64-bit number. From its highest bit down: a 4-bit sequence number, a
/// CRC-4, four digital bits, four samples of 10 bits and two of 6.
/// </summary>
internal sealed class BitalinoFrames(int channelCount) : IFrameFormat
{
    public int Length { get; } = (12 + Enumerable.Range(0, channelCount).Sum(BitsAt) + 7) / 8;

    public int ChannelCount => channelCount;

    public int SequencePeriod => 16;

    public int FramesToLock => 6;

    // Each nibble times x⁴, modulo x⁴ + x + 1.
    private static ReadOnlySpan<byte> Shifted => [0, 3, 6, 5, 12, 15, 10, 9, 11, 8, 13, 14, 7, 4, 1, 2];

    public static int BitsAt(int place) => place < 4 ? 10 : 6;

    /// <summary>The last nibble, where the CRC goes, counts as 0.</summary>
    public static int Crc(ReadOnlySpan<byte> frame)
    {
        int crc = 0;
        foreach (byte value in frame)
        {
            crc = Shifted[Shifted[crc] ^ (value >> 4)] ^ (value & 0xF);
        }

        return crc ^ (frame[^1] & 0xF);
    }

    public int? Check(ReadOnlySpan<byte> frame) => Crc(frame) == (frame[^1] & 0xF) ? frame[^1] >> 4 : null;

    public void Unpack(ReadOnlySpan<byte> frame, Span<int> samples)
    {
        ulong bits = 0;
        foreach (byte value in frame)
        {
            bits = (bits >> 8) | ((ulong)value << 56);
        }

        bits <<= 12;
        for (int place = 0; place < channelCount; bits <<= BitsAt(place++))
        {
            samples[place] = (int)(bits >> (64 - BitsAt(place)));
        }
    }
}
