using System.Runtime.InteropServices;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>Collects the instants of channels that share a clock, and passes them on as blocks and gaps.</summary>
/// <param name="places">For each channel, the place of its sample in a row.</param>
/// <param name="sink">Gets the blocks and gaps.</param>
internal sealed class SampleRows(int[] places, ISampleSink sink)
{
    private const int Missing = int.MinValue;

    private readonly List<int>[] _columns = Array.ConvertAll(places, _ => new List<int>());
    private long _delivered;

    /// <summary>The index of the next instant.</summary>
    public long Count => _delivered + _columns[0].Count;

    public void Add(ReadOnlySpan<int> row)
    {
        for (int channel = 0; channel < places.Length; channel++)
        {
            _columns[channel].Add(row[places[channel]]);
        }
    }

    public void AddMissing(int count)
    {
        foreach (List<int> column in _columns)
        {
            CollectionsMarshal.SetCount(column, column.Count + count);
            CollectionsMarshal.AsSpan(column)[^count..].Fill(Missing);
        }
    }

    /// <summary>Delivers the instants before <paramref name="index"/>, then a gap that moves the others on.</summary>
    public void InsertGap(long index, long count)
    {
        DeliverBefore(index);
        for (int channel = 0; channel < places.Length && count > 0; channel++)
        {
            sink.OnGap(channel, _delivered, count, GapCause.Missing);
        }

        _delivered += count;
    }

    public void Deliver() => DeliverBefore(Count);

    private void DeliverBefore(long index)
    {
        int count = (int)(index - _delivered);
        for (int channel = 0; channel < places.Length; channel++)
        {
            for (ReadOnlySpan<int> rest = CollectionsMarshal.AsSpan(_columns[channel])[..count]; !rest.IsEmpty;)
            {
                int end = rest[0] == Missing ? rest.IndexOfAnyExcept(Missing) : rest.IndexOf(Missing);
                int length = end < 0 ? rest.Length : end;
                if (rest[0] == Missing)
                {
                    sink.OnGap(channel, index - rest.Length, length, GapCause.Missing);
                }
                else
                {
                    sink.OnSamples(channel, index - rest.Length, rest[..length]);
                }

                rest = rest[length..];
            }

            _columns[channel].RemoveRange(0, count);
        }

        _delivered = index;
    }
}
