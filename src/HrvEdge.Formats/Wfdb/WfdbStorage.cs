using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HrvEdge.Formats.Wfdb;

/// <summary>One of the ways in which WFDB packs samples into bytes, as in PhysioNet's signal(5).</summary>
/// <param name="Format">Its number in a header.</param>
/// <param name="Bits">The width of a sample.</param>
/// <param name="GroupBytes">The bytes of the smallest whole group of samples.</param>
/// <param name="GroupSamples">The samples in that group.</param>
internal readonly record struct WfdbStorage(int Format, int Bits, int GroupBytes, int GroupSamples = 1)
{
    /// <summary>Each byte is the step from the sample before.</summary>
    public bool HoldsDifferences => Format == 8;

    /// <summary>The lowest value marks a missing sample, except among differences.</summary>
    public int MissingValue => HoldsDifferences ? int.MinValue : -1 << (Bits - 1);

    public static WfdbStorage? Of(int format) => format switch
    {
        8 or 80 => new(format, 8, 1),
        16 or 61 or 160 => new(format, 16, 2),
        24 => new(format, 24, 3),
        32 => new(format, 32, 4),
        212 => new(format, 12, 3, 2),
        310 or 311 => new(format, 10, 4, 3),
        _ => null,
    };

    /// <summary>
    /// The whole samples in so many bytes. Format 310 needs all four bytes of a group for its second.
    /// </summary>
    public long SamplesIn(long bytes) =>
        (bytes * GroupSamples / GroupBytes) - (Format == 310 && bytes % 4 == 3 ? 1 : 0);

    /// <summary>Unpacks whole groups.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        int done = Format switch
        {
            16 => WidenShorts(bytes, samples),
            212 => UnpackPairs(bytes, samples),
            _ => 0,
        };
        for (
            int i = done, at = done / GroupSamples * GroupBytes;
            at < bytes.Length;
            i += GroupSamples, at += GroupBytes)
        {
            DecodeGroup(bytes.Slice(at, GroupBytes), samples[i..]);
        }
    }

    private void DecodeGroup(ReadOnlySpan<byte> group, Span<int> samples)
    {
        int word = 0;
        for (int i = 0; i < group.Length; i++)
        {
            word |= group[i] << (8 * i);
        }

        switch (Format)
        {
            case 212:
                (samples[0], samples[1]) = (Signed(word), Signed(((word >> 4) & 0xF00) | (word >> 16)));
                break;
            case 310:
                (samples[0], samples[1]) = (Signed(word >> 1), Signed(word >> 17));
                samples[2] = Signed(((word >> 11) & 0x1F) | ((word >> 22) & 0x3E0));
                break;
            case 311:
                (samples[0], samples[1], samples[2]) = (Signed(word), Signed(word >> 10), Signed(word >> 20));
                break;
            default:
                samples[0] = Format switch
                {
                    61 => BinaryPrimitives.ReadInt16BigEndian(group),
                    80 or 160 => word + MissingValue,
                    _ => Signed(word),
                };
                break;
        }
    }

    private int Signed(int lowBits) => lowBits << (32 - Bits) >> (32 - Bits);

    // The two usual formats go eight samples at a time. Each returns how many samples it has done.
    private static int WidenShorts(ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        ReadOnlySpan<short> words = MemoryMarshal.Cast<byte, short>(bytes);
        int i = 0;
        for (; i + 8 <= words.Length && BitConverter.IsLittleEndian; i += 8)
        {
            Widen(Vector128.Create(words[i..]), samples[i..]);
        }

        return i;
    }

    private static int UnpackPairs(ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        // Each sample's own byte goes low and the shared byte high; the second of a pair owns its upper half.
        Vector128<byte> order = Vector128.Create((byte)0, 1, 2, 1, 3, 4, 5, 4, 6, 7, 8, 7, 9, 10, 11, 10);
        Vector128<short> isFirst = Vector128.Create(0xFFFF).AsInt16();
        Vector128<short> lowByte = Vector128.Create((short)0xFF);
        int i = 0;
        for (int at = 0; at + 16 <= bytes.Length && BitConverter.IsLittleEndian; at += 12, i += 8)
        {
            Vector128<short> words = Vector128.Shuffle(Vector128.Create(bytes[at..]), order).AsInt16();
            Vector128<short> second = Vector128.ConditionalSelect(lowByte, words, words >> 4);
            Widen(Vector128.ConditionalSelect(isFirst, words << 4 >> 4, second), samples[i..]);
        }

        return i;
    }

    private static void Widen(Vector128<short> values, Span<int> samples)
    {
        Vector128.WidenLower(values).CopyTo(samples);
        Vector128.WidenUpper(values).CopyTo(samples[4..]);
    }
}
