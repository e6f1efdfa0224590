using System.Runtime.InteropServices;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>Collects the instants of channels that share a clock, and passes them on as blocks and gaps.</summary>
/// <param name="places">For each channel, the place of its sample in a row.</param>
/// <param name="sink">Gets the blocks and gaps.</param>
internal sealed class SampleRows(int[] places, ISampleSink sink)
{
    // An instant with no sample is kept as the least integer plus its cause, far below any count.
    private const int FirstGap = int.MinValue, LastGap = FirstGap + byte.MaxValue;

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

    public void AddMissing(int count, GapCause cause = GapCause.Missing)
    {
        foreach (List<int> column in _columns)
        {
            CollectionsMarshal.SetCount(column, column.Count + count);
            CollectionsMarshal.AsSpan(column)[^count..].Fill(FirstGap + (int)cause);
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
                int end = rest[0] <= LastGap ? rest.IndexOfAnyExcept(rest[0]) : rest.IndexOfAnyInRange(FirstGap, LastGap);
                int length = end < 0 ? rest.Length : end;
                if (rest[0] <= LastGap)
                {
                    sink.OnGap(channel, index - rest.Length, length, (GapCause)(rest[0] - FirstGap));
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
