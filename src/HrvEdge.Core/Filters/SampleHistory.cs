using System;

namespace HrvEdge.Core.Filters;

/// <summary>
/// The newest samples of a stream, addressed by their index in it. Indices just before the stream's start read as 0.
/// </summary>
internal sealed class SampleHistory(int leastLength)
{
    private readonly int[] _samples = new int[1 << IntegerMath.BitLength(leastLength - 1)];

    /// <summary>How many samples were pushed: the index that the next one gets.</summary>
    public long Count { get; private set; }

    public int this[long index] => _samples[(int)index & (_samples.Length - 1)];

    public void Push(int sample) => _samples[(int)Count++ & (_samples.Length - 1)] = sample;

    /// <summary>The highest of every <paramref name="stride"/>th sample in a range, and at least 0.</summary>
    public int Highest(long first, long last, int stride)
    {
        int highest = 0;
        for (long i = first; i <= last; i += stride)
        {
            // Without a branch, since noise would make it unpredictable.
            int rise = this[i] - highest;
            highest += rise & ~(rise >> 31);
        }

        return highest;
    }

    public void Negate()
    {
        for (int i = 0; i < _samples.Length; i++)
        {
            _samples[i] = -_samples[i];
        }
    }

    public void Reset()
    {
        Array.Clear(_samples, 0, _samples.Length);
        Count = 0;
    }
}
