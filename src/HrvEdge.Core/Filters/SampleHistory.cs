using System;
#if INTRINSICS
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
#endif

namespace HrvEdge.Core.Filters;

/// <summary>
/// The newest samples of a stream, addressed by their index in it. Indices just before the stream's start read as 0.
/// </summary>
internal sealed class SampleHistory(int leastLength)
{
    /// <summary>A peak is above this many samples before it, and below none of as many after it.</summary>
    public const int PeakSpacing = 4;

    private readonly Ring _ring = new(leastLength);

    /// <summary>How many samples were pushed: the index that the next one gets.</summary>
    public long Count { get; private set; }

    /// <summary>For tight loops, which address it by the low 32 bits of an index.</summary>
    public Ring Ring => _ring;

    public int this[long index] => _ring[(int)index];

    public void Push(int sample) => _ring[(int)Count++] = sample;

    /// <summary>Counts in samples that were written straight into <see cref="Ring"/>.</summary>
    public void Advance(int count) => Count += count;

    /// <summary>The highest of every <paramref name="stride"/>th sample in a range, and at least 0.</summary>
    public int Highest(long first, long last, int stride)
    {
        Ring ring = _ring;
        int highest = 0;
        for (long i = first; i <= last; i += stride)
        {
            // Without a branch, since noise would make it unpredictable.
            int rise = ring[(int)i] - highest;
            highest += rise & ~(rise >> 31);
        }

        return highest;
    }

    /// <summary>
    /// The first peak above a floor from an index on; <paramref name="end"/> or more if none comes before that.
    /// </summary>
    public long NextPeak(long index, long end, int floor)
    {
        Ring ring = _ring;
        while (index < end)
        {
#if INTRINSICS
            int first = ((int)index - PeakSpacing) & ring.Mask;
            if (first + (2 * PeakSpacing) + 4 <= ring.Values.Length)
            {
                uint peaks = PeaksOfFour(ref ring.Values[first], floor);
                if (peaks != 0)
                {
                    return index + BitOperations.TrailingZeroCount(peaks);
                }

                index += 4;
                continue;
            }
#endif
            if (ring[(int)index] > floor && IsPeak(ring, (int)index))
            {
                break;
            }

            index++;
        }

        return index;
    }

    public void Negate()
    {
        for (int i = 0; i <= _ring.Mask; i++)
        {
            _ring[i] = -_ring[i];
        }
    }

    public void Reset()
    {
        Array.Clear(_ring.Values, 0, _ring.Values.Length);
        Count = 0;
    }

    private static bool IsPeak(Ring ring, int index)
    {
        int value = ring[index];
        for (int away = 1; away <= PeakSpacing; away++)
        {
            if (ring[index - away] >= value || ring[index + away] > value)
            {
                return false;
            }
        }

        return true;
    }
#if INTRINSICS

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint PeaksOfFour(ref int first, int floor)
    {
        Vector128<int> middle = Vector128.LoadUnsafe(ref first, PeakSpacing);
        Vector128<int> before = Vector128.Max(Vector128.Create(floor), HighestOfFour(ref first, 0));
        Vector128<int> after = HighestOfFour(ref first, PeakSpacing + 1);
        return Vector128.AndNot(Vector128.GreaterThan(middle, before), Vector128.GreaterThan(after, middle))
            .ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> HighestOfFour(ref int first, nuint from) => Vector128.Max(
        Vector128.Max(Vector128.LoadUnsafe(ref first, from), Vector128.LoadUnsafe(ref first, from + 1)),
        Vector128.Max(Vector128.LoadUnsafe(ref first, from + 2), Vector128.LoadUnsafe(ref first, from + 3)));
#endif
}
