using HrvEdge.Formats;

namespace HrvEdge.Viewer.Live;

/// <summary>The newest of some items, in order of time, though they may come in any order.</summary>
internal sealed class Timeline<T>(Func<T, double> timeOf)
{
    private readonly List<T> _items = [];

    public IReadOnlyList<T> Items => _items;

    /// <summary>Goes up with every item, so that a view can tell when it is out of date.</summary>
    public long Version { get; private set; }

    public void Add(T item, int most)
    {
        _items.Insert(Sorted.CountWhile(_items, other => timeOf(other) <= timeOf(item)), item);
        Version++;
        Trim(most);
    }

    /// <summary>Drops a good many at once, so that it is seldom needed.</summary>
    public void Trim(int most)
    {
        if (_items.Count > most)
        {
            _items.RemoveRange(0, _items.Count - most + (most / 8));
            _items.Capacity = Math.Min(_items.Capacity, 2 * most);
        }
    }

    public T[] Between(double fromS, double toS)
    {
        int first = Sorted.CountWhile(_items, item => timeOf(item) < fromS);
        return [.. _items.GetRange(first, Math.Max(0, Sorted.CountWhile(_items, item => timeOf(item) <= toS) - first))];
    }
}
