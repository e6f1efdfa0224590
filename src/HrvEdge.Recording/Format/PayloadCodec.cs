using System.Buffers;

namespace HrvEdge.Recording.Format;

/// <summary>
/// Splits a JSON payload into its shape, which many messages share, and its numbers at half a byte a character. Joined
/// again, they give the very bytes that were published.
/// </summary>
internal static class PayloadCodec
{
    // JSON never holds a control character unescaped.
    private const byte Slot = 1;
    private const int End = 15;

    private static readonly SearchValues<byte> NumberStarts = SearchValues.Create("0123456789-"u8);
    private static readonly SearchValues<byte> NumberParts = SearchValues.Create(Alphabet);

    private static ReadOnlySpan<byte> Alphabet => "0123456789.-:TE"u8;

    /// <summary>Digits within a word, or within the <paramref name="constant"/>, stay in the shape.</summary>
    public static byte[] Split(ReadOnlySpan<byte> payload, ReadOnlySpan<byte> constant, IBufferWriter<byte> shape)
    {
        int most = payload.Length + 1;
        var numbers = new BitWriter(most <= 8192 ? stackalloc byte[most] : new byte[most]);
        while (payload.IndexOfAny(NumberStarts) is >= 0 and int start)
        {
            bool isConstant = payload[start..].StartsWith(constant);
            bool isInWord = start > 0 && char.IsAsciiLetter((char)payload[start - 1]);
            int length = isConstant ? constant.Length : payload[start..].IndexOfAnyExcept(NumberParts);
            int end = length < 0 ? payload.Length : start + length;
            shape.Write(payload[..(isConstant || isInWord ? end : start)]);
            if (!isConstant && !isInWord)
            {
                shape.Write([Slot]);
                foreach (byte character in payload[start..end])
                {
                    numbers.Write((uint)Alphabet.IndexOf(character), 4);
                }

                numbers.Write(End, 4);
            }

            payload = payload[end..];
        }

        shape.Write(payload);
        return [.. numbers.Finish()];
    }

    /// <exception cref="InvalidDataException">They do not fit together.</exception>
    public static byte[] Join(ReadOnlySpan<byte> shape, ReadOnlySpan<byte> numbers)
    {
        var payload = new List<byte>(shape.Length + (2 * numbers.Length));
        var codes = new BitReader(numbers);
        for (; shape.IndexOf(Slot) is >= 0 and int slot; shape = shape[(slot + 1)..])
        {
            payload.AddRange(shape[..slot]);
            while ((int)codes.Read(4) is not End and int code)
            {
                payload.Add(codes.IsPastEnd ? throw new InvalidDataException() : Alphabet[code]);
            }
        }

        return [.. payload, .. shape];
    }
}
