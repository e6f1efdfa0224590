using HrvEdge.Analysis.Signals;
using HrvEdge.Recording.Format;

namespace HrvEdge.Recording.Writing;

/// <summary>
/// Stands between the sampling thread and the disk: the one adds to it, and the store's thread takes from it. While
/// the disk takes nothing, it keeps the newest few megabytes.
/// </summary>
internal sealed class Recorder
{
    private const int MostBytes = 4_000_000;

    private readonly Lock _lock = new();
    private readonly Queue<(long Number, ChannelBatch Batch)> _batches = new();
    private readonly List<(int Channel, RateChange Change)> _rates = [];
    private volatile RecordingHeader _header;
    private RecordingHeader? _savedHeader;
    private long _sealed;
    private volatile int _bytes;

    public Recorder(RecordingHeader header)
    {
        _header = header;
        Channels = [.. header.Channels.Select((_, channel) => new ChannelRecorder(channel, _lock, Enqueue))];
    }

    public IReadOnlyList<ChannelRecorder> Channels { get; }

    public RecordingHeader Header
    {
        get => _header;
        set => _header = value;
    }

    public int UnsavedBytes => _bytes;

    /// <summary>Whether the recording has stopped, and all of it is on the disk.</summary>
    public bool IsSaved => _savedHeader is { IsStopped: true };

    public void SetRate(int channel, long index, long microhertz)
    {
        lock (_lock)
        {
            _rates.Add((channel, new RateChange(index, microhertz)));
        }
    }

    /// <summary>Writes what is unsaved. Call the action that it gives once that has been committed.</summary>
    public Action Write(Database database)
    {
        (long Number, ChannelBatch Batch)[] batches;
        (int, RateChange)[] rates;
        RecordingHeader header = _header;
        lock (_lock)
        {
            foreach (ChannelRecorder channel in Channels)
            {
                channel.Seal();
            }

            (batches, rates) = (_batches.ToArray(), _rates.ToArray());
        }

        Array.ForEach(batches, next => next.Batch.Write(database));
        foreach ((int channel, RateChange change) in rates)
        {
            database.Run("INSERT INTO rates VALUES (NULL, ?1, ?2, ?3)", channel, change.Index, change.Microhertz);
        }

        if (!ReferenceEquals(header, _savedHeader))
        {
            header.Update(database);
        }

        return () =>
        {
            lock (_lock)
            {
                _savedHeader = header;
                _rates.RemoveRange(0, rates.Length);
                while (_batches.TryPeek(out var oldest) && oldest.Number <= batches.LastOrDefault().Number)
                {
                    Dequeue();
                }
            }
        };
    }

    private void Enqueue(ChannelBatch batch)
    {
        _batches.Enqueue((++_sealed, batch));
        for (_bytes += batch.Bytes; _bytes > MostBytes;)
        {
            Dequeue();
        }
    }

    private void Dequeue() => _bytes -= _batches.Dequeue().Batch.Bytes;
}
