using System.Globalization;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.Serial;

/// <summary>
/// A line of the sensor node: <c>$TYPE,SEQUENCE,INDEX,FIELD,…*CRC</c>. hardware/node/README.md has the types.
/// </summary>
internal readonly ref struct NodeLine(char type, ReadOnlySpan<long> numbers)
{
    public const int MostFields = 64;
    public const int SequencePeriod = 10_000;

    // So that no time can overflow.
    private const long LargestNumber = 1L << 52;

    private readonly ReadOnlySpan<long> _numbers = numbers;

    public char Type => type;

    public long Sequence => _numbers[0];

    /// <summary>How many samples the node has dealt with before this line.</summary>
    public long Index => _numbers[1];

    public ReadOnlySpan<long> Fields => _numbers[2..];

    public static bool TryParse(ReadOnlySpan<byte> text, Span<long> numbers, out NodeLine line)
    {
        line = default;

        // Noise, or a line that lost its end, may stand before the last $.
        if (text[Math.Max(0, text.LastIndexOf((byte)'$'))..] is not [(byte)'$', .. var body, (byte)'*', _, _, _, _]
            || body is not [byte type, (byte)',', .. var fields]
            || !int.TryParse(text[^4..], NumberStyles.AllowHexSpecifier, null, out int crc) || crc != Crc(body))
        {
            return false;
        }

        int count = 0;
        foreach (Range field in fields.Split((byte)','))
        {
            if (count == numbers.Length || !long.TryParse(fields[field], NumberStyles.None, null, out numbers[count])
                || numbers[count++] > LargestNumber)
            {
                return false;
            }
        }

        line = new NodeLine((char)type, numbers[..count]);
        return count >= 2;
    }

    /// <summary>CRC-16/CCITT-FALSE.</summary>
    public static int Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFFFF;
        foreach (byte value in bytes)
        {
            crc ^= value << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (ushort)((crc << 1) ^ ((crc >> 15) * 0x1021));
            }
        }

        return crc;
    }
}

/// <summary>What the node says of itself each second.</summary>
internal sealed record NodeHello(bool SendsBeats, SignalKind Kind, int Hertz, int Bits)
{
    public ChannelInfo Channel =>
        new("ADC", Kind, Hertz) { Baseline = 1 << (Bits - 1), HasSamples = !SendsBeats };

    /// <summary>Null for a line of another type.</summary>
    public static NodeHello? Of(NodeLine line) =>
        line.Type != 'H' ? null
        : line.Fields is [1, long mode, long kind, long hertz, long bits, ..]
            && (mode, kind, hertz, bits) is ( <= 1, <= 1, >= 25 and <= 1000, > 0 and <= 24)
            ? new NodeHello(mode == 1, (SignalKind)kind, (int)hertz, (int)bits)
            : throw new LinkException("The node speaks another version of its protocol; build it from this release.");
}
