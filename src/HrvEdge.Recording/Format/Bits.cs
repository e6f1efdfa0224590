using System.Numerics;

namespace HrvEdge.Recording.Format;

/// <summary>Writes up to 32 bits at a time, lowest bit first.</summary>
internal ref struct BitWriter(Span<byte> bytes)
{
    private readonly Span<byte> _bytes = bytes;
    private ulong _pending;
    private int _count;
    private int _length;

    public void Write(uint value, int width)
    {
        _pending |= (value & ((1ul << width) - 1)) << _count;
        for (_count += width; _count >= 8; _count -= 8, _pending >>= 8)
        {
            _bytes[_length++] = (byte)_pending;
        }
    }

    /// <summary>Fills the last byte with zeros.</summary>
    public ReadOnlySpan<byte> Finish()
    {
        Write(0, 7);
        return _bytes[.._length];
    }
}

/// <summary>Reads what a <see cref="BitWriter"/> wrote, and zeros past its end.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private ulong _pending;
    private int _count;
    private int _position;

    public readonly bool IsPastEnd => (8 * _position) - _count > 8 * _bytes.Length;

    public uint Read(int width)
    {
        Fill();
        uint value = (uint)(_pending & ((1ul << width) - 1));
        _pending >>= width;
        _count -= width;
        return value;
    }

    /// <summary>Counts ones up to a zero, which it takes too, or up to <paramref name="most"/>.</summary>
    public int ReadOnes(int most)
    {
        Fill();
        int ones = Math.Min(BitOperations.TrailingZeroCount(~_pending), most);
        Read(ones < most ? ones + 1 : most);
        return ones;
    }

    private void Fill()
    {
        for (; _count < 32; _count += 8, _position++)
        {
            _pending |= (_position < _bytes.Length ? _bytes[_position] : 0ul) << _count;
        }
    }
}
