using System.Runtime.InteropServices;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>Collects the instants of channels that share a clock, and passes them on as blocks and gaps.</summary>
/// <param name="places">For each channel, the place of its sample in a row.</param>
/// <param name="sink">Gets the blocks and gaps.</param>
internal class SampleRows(int[] places, ISampleSink sink)
{
    /// <summary>Stands in a row for a sample that was not measured.</summary>
    public const int Missing = FirstGap + (int)GapCause.Missing;

    /// <summary>Stands in a row for a sample of a sensor that is off the body.</summary>
    public const int LeadOff = FirstGap + (int)GapCause.LeadOff;

    // An instant with no sample is kept as the least integer plus its cause, far below any count.
    private const int FirstGap = int.MinValue, LastGap = FirstGap + byte.MaxValue;

    private readonly List<int>[] _columns = Array.ConvertAll(places, _ => new List<int>());

    /// <summary>The index of the next instant.</summary>
    public long Count => Passed + _columns[0].Count;

    protected ISampleSink Sink => sink;

    /// <summary>The index of the first instant that is still here.</summary>
    protected long Passed { get; private set; }

    /// <summary>The index that the sink expects next. It differs if a gap was sent with another length.</summary>
    protected long Sent { get; private set; }

    protected long MissingRows { get; private set; }

    public void Add(ReadOnlySpan<int> row)
    {
        for (int channel = 0; channel < places.Length; channel++)
        {
            _columns[channel].Add(row[places[channel]]);
        }
    }

    public void AddMissing(int count, GapCause cause = GapCause.Missing)
    {
        MissingRows += cause == GapCause.Missing ? count : 0;
        foreach (List<int> column in _columns)
        {
            CollectionsMarshal.SetCount(column, column.Count + count);
            CollectionsMarshal.AsSpan(column)[^count..].Fill(FirstGap + (int)cause);
        }
    }

    /// <summary>Delivers the instants before <paramref name="index"/>, then a gap that moves the others on.</summary>
    public virtual void InsertGap(long index, long count)
    {
        Send(index);
        SendGap(count);
        Pass(count);
    }

    public virtual void Deliver() => Send(Count);

    /// <summary>Delivers the instants, of which the newest had been measured by this time of the clock.</summary>
    public virtual void Deliver(double seconds) => Send(Count);

    /// <summary>Delivers whatever is left, at the end.</summary>
    public virtual void Finish() => Send(Count);

    protected void Pass(long count) => Passed += count;

    /// <summary>Takes the oldest instants out, and the sink never hears of them.</summary>
    protected void Drop(int count)
    {
        Array.ForEach(_columns, column => column.RemoveRange(0, count));
        Passed += count;
    }

    protected void SendGap(long count)
    {
        for (int channel = 0; channel < places.Length && count > 0; channel++)
        {
            sink.OnGap(channel, Sent, count, GapCause.Missing);
        }

        Sent += count;
    }

    protected void SendRate(long microhertz)
    {
        for (int channel = 0; channel < places.Length; channel++)
        {
            sink.OnRate(channel, Sent, microhertz);
        }
    }

    /// <summary>Sends the instants before <paramref name="index"/>.</summary>
    protected void Send(long index)
    {
        int count = (int)(index - Passed);
        for (int channel = 0; channel < places.Length; channel++)
        {
            for (ReadOnlySpan<int> rest = CollectionsMarshal.AsSpan(_columns[channel])[..count]; !rest.IsEmpty;)
            {
                bool isGap = rest[0] <= LastGap;
                int end = isGap ? rest.IndexOfAnyExcept(rest[0]) : rest.IndexOfAnyInRange(FirstGap, LastGap);
                int length = end < 0 ? rest.Length : end;
                long first = Sent + count - rest.Length;
                if (isGap)
                {
                    sink.OnGap(channel, first, length, (GapCause)(rest[0] - FirstGap));
                }
                else
                {
                    sink.OnSamples(channel, first, rest[..length]);
                }

                rest = rest[length..];
            }

            _columns[channel].RemoveRange(0, count);
        }

        (Passed, Sent) = (index, Sent + count);
    }
}
