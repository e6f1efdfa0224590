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

    public void Reset()
    {
        Array.Clear(_samples, 0, _samples.Length);
        Count = 0;
    }
}
