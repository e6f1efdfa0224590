using System.Buffers.Binary;
using System.Numerics;

namespace HrvEdge.Recording.Format;

/// <summary>
/// Packs a block of samples without loss: differences of the order that makes them smallest, in Rice codes, and a
/// checksum. The arithmetic wraps, so any 32-bit samples come back. docs/recording-format.md gives the bits.
/// </summary>
internal static class SampleCodec
{
    /// <summary>Few enough that several blocks fill a page well.</summary>
    public const int MostSamples = 256;

    private const int GroupLength = 32;
    private const int AllZero = 31;
    private const int Escape = 24;

    public static byte[] Encode(ReadOnlySpan<int> samples)
    {
        Span<int> rest = stackalloc int[samples.Length];
        Span<int> trial = stackalloc int[samples.Length];
        samples.CopyTo(trial);
        (int order, long least) = (0, long.MaxValue);
        while (order < 3 && Differentiate(trial) is long size && size < least)
        {
            (order, least) = (order + 1, size);
            trial.CopyTo(rest);
        }

        var bits = new BitWriter(stackalloc byte[16 + (8 * samples.Length)]);
        int width = Math.Max(1, 32 - BitOperations.LeadingZeroCount(Fold(samples[0])));
        bits.Write((uint)order, 2);
        bits.Write((uint)width - 1, 5);
        bits.Write(Fold(samples[0]), width);
        for (int start = 1; start < rest.Length; start += GroupLength)
        {
            WriteGroup(ref bits, rest[start..Math.Min(start + GroupLength, rest.Length)]);
        }

        byte[] block = [.. bits.Finish(), 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(block.AsSpan(^2), Checksum(block.AsSpan(..^2)));
        return block;
    }

    /// <summary>Fills <paramref name="samples"/>, or gives false if the block is damaged.</summary>
    public static bool TryDecode(ReadOnlySpan<byte> block, Span<int> samples)
    {
        if (block.Length < 3 || BinaryPrimitives.ReadUInt16LittleEndian(block[^2..]) != Checksum(block[..^2]))
        {
            return false;
        }

        var bits = new BitReader(block[..^2]);
        uint order = bits.Read(2);
        int first = Unfold(bits.Read((int)bits.Read(5) + 1));
        for (int i = 1, shift = 0; i < samples.Length; i++)
        {
            shift = i % GroupLength == 1 ? (int)bits.Read(5) : shift;
            samples[i] = shift == AllZero ? 0
                : bits.ReadOnes(Escape) is < Escape and int high ? Unfold(((uint)high << shift) | bits.Read(shift))
                : Unfold(bits.Read(32));
        }

        for (; order > 0; order--)
        {
            samples[0] = order == 1 ? first : 0;
            for (int i = 1; i < samples.Length; i++)
            {
                samples[i] += samples[i - 1];
            }
        }

        return !bits.IsPastEnd;
    }

    // What comes before the block counts as equal to its first value.
    private static long Differentiate(Span<int> values)
    {
        long size = 0;
        for (int i = values.Length - 1; i > 0; i--)
        {
            size += Fold(values[i] -= values[i - 1]);
        }

        values[0] = 0;
        return size;
    }

    private static void WriteGroup(ref BitWriter bits, scoped ReadOnlySpan<int> group)
    {
        ulong sum = 0;
        foreach (int value in group)
        {
            sum += Fold(value);
        }

        int shift = sum == 0 ? AllZero : Math.Min(AllZero - 1, BitOperations.Log2(sum / (ulong)group.Length));
        bits.Write((uint)shift, 5);
        for (int i = 0; i < group.Length && shift != AllZero; i++)
        {
            uint value = Fold(group[i]);
            int high = (int)Math.Min(value >> shift, Escape);
            bits.Write((1u << high) - 1, high < Escape ? high + 1 : Escape);
            bits.Write(value, high < Escape ? shift : 32);
        }
    }

    private static uint Fold(int value) => (uint)((value << 1) ^ (value >> 31));

    private static int Unfold(uint value) => (int)(value >> 1) ^ -(int)(value & 1);

    private static ushort Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = BitOperations.Crc32C(crc, next);
        }

        return (ushort)~crc;
    }
}
