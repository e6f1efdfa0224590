namespace HrvEdge.Core.Labelling;

/// <summary>The last few values, both in the order they came and sorted, for medians at a small fixed cost.</summary>
internal sealed class RecentValues(int capacity)
{
    private readonly int[] _ring = new int[capacity];
    private readonly int[] _sorted = new int[capacity];
    private int _next;

    public int Count { get; private set; }

    /// <summary>The value pushed this many pushes ago; 0 is the newest.</summary>
    public int this[int age] => _ring[(_next + _ring.Length - 1 - age) % _ring.Length];

    /// <summary>The value that this percentage of them lies below. There must be at least one.</summary>
    public int Percentile(int percent) => _sorted[((Count - 1) * percent + 50) / 100];

    public void Push(int value)
    {
        int[] sorted = _sorted;
        int at = 0;
        if (Count < sorted.Length)
        {
            at = Count++;
        }
        else
        {
            int oldest = _ring[_next];
            while (sorted[at] != oldest)
            {
                at++;
            }
        }

        for (; at > 0 && sorted[at - 1] > value; at--)
        {
            sorted[at] = sorted[at - 1];
        }

        for (; at < Count - 1 && sorted[at + 1] < value; at++)
        {
            sorted[at] = sorted[at + 1];
        }

        sorted[at] = _ring[_next] = value;
        _next = _next + 1 < _ring.Length ? _next + 1 : 0;
    }

    public void Clear() => Count = _next = 0;
}
