namespace HrvEdge.Telemetry.Publishing;

/// <summary>An outbox in memory. When its payloads pass the limit, the oldest are dropped and counted.</summary>
internal sealed class MemoryOutbox(long mostBytes = MemoryOutbox.DefaultMegabytes * 1_000_000) : IOutbox
{
    public const int DefaultMegabytes = 32;

    private readonly Lock _lock = new();
    private readonly Dictionary<long, OutboxEntry> _entries = [];
    private readonly Dictionary<string, OutboxEntry> _retained = [];
    private long _oldestId = 1;
    private long _newestId;
    private long _bytes;
    private long _lost;

    public event Action? Added;

    public long Backlog
    {
        get
        {
            lock (_lock)
            {
                return _entries.Count;
            }
        }
    }

    public long Lost => Interlocked.Read(ref _lost);

    public void Add(string topic, byte[] payload, bool retain)
    {
        lock (_lock)
        {
            OutboxEntry entry = _entries[++_newestId] = new OutboxEntry(_newestId, topic, payload, retain);
            if (retain)
            {
                _retained[topic] = entry;
            }

            for (_bytes += payload.Length; _bytes > mostBytes; Interlocked.Increment(ref _lost))
            {
                Remove(_oldestId);
            }
        }

        Added?.Invoke();
    }

    public OutboxEntry? After(long id)
    {
        lock (_lock)
        {
            for (id = Math.Max(id + 1, _oldestId); id <= _newestId; id++)
            {
                if (_entries.TryGetValue(id, out OutboxEntry? entry))
                {
                    return entry;
                }
            }

            return null;
        }
    }

    public void Acknowledge(long id)
    {
        lock (_lock)
        {
            if (!Remove(id))
            {
                // It was dropped while on its way, and arrived after all.
                Interlocked.Decrement(ref _lost);
            }
        }
    }

    public IReadOnlyList<OutboxEntry> NewestRetained()
    {
        lock (_lock)
        {
            return [.. _retained.Values.Where(entry => _entries.ContainsKey(entry.Id))];
        }
    }

    public IReadOnlyList<byte[]> Range(string recording, string topic, long fromSeq, long toSeq) => [];

    private bool Remove(long id)
    {
        _bytes -= _entries.Remove(id, out OutboxEntry? entry) ? entry.Payload.Length : 0;
        while (_oldestId <= _newestId && !_entries.ContainsKey(_oldestId))
        {
            _oldestId++;
        }

        return entry is not null;
    }
}
