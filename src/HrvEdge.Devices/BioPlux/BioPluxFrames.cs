using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.BioPlux;

/// <summary>
/// A bioPLUX frame: a byte with the digital input and a 7-bit sequence number, the samples of the enabled channels
/// packed least significant bit first, and a CRC-8.
/// </summary>
internal sealed class BioPluxFrames(int channelCount, int bits) : IFrameFormat
{
    private const int Polynomial = 0x07;

    public int Length { get; } = 2 + (((channelCount * bits) + 7) / 8);

    public int ChannelCount => channelCount;

    public int SequencePeriod => 128;

    public int FramesToLock => 4;

    public static byte Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte value in bytes)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (byte)((crc << 1) ^ ((crc >> 7) * Polynomial));
            }
        }

        return (byte)crc;
    }

    public int? Check(ReadOnlySpan<byte> frame) => Crc(frame[..^1]) == frame[^1] ? frame[0] & 0x7F : null;

    public void Unpack(ReadOnlySpan<byte> frame, Span<int> samples)
    {
        for (int channel = 0; channel < channelCount; channel++)
        {
            (int at, int shift) = Math.DivRem(8 + (channel * bits), 8);
            samples[channel] = ((frame[at] | (frame[at + 1] << 8)) >> shift) & ((1 << bits) - 1);
        }
    }
}
