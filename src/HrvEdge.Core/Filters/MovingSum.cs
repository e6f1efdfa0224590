using System;

namespace HrvEdge.Core.Filters;

/// <summary>The exact sum of the last few values. The caller keeps value × length within 64 bits.</summary>
internal sealed class MovingSum(int length)
{
    private readonly long[] _values = new long[length];
    private int _next;
    private long _sum;

    public int Length => _values.Length;

    public long Push(long value)
    {
        _sum += value - _values[_next];
        _values[_next] = value;
        _next = _next + 1 == _values.Length ? 0 : _next + 1;
        return _sum;
    }

    public void Reset()
    {
        Array.Clear(_values, 0, _values.Length);
        _next = 0;
        _sum = 0;
    }
}
