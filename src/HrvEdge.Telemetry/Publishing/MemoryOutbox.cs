namespace HrvEdge.Telemetry.Publishing;

/// <summary>An outbox in memory. When its payloads pass the limit, the oldest are dropped and counted.</summary>
internal sealed class MemoryOutbox(long mostBytes = MemoryOutbox.DefaultMegabytes * 1_000_000) : IOutbox
{
    public const int DefaultMegabytes = 32;

    private readonly Lock _lock = new();
    private readonly Dictionary<long, OutboxEntry> _entries = [];
    private long _oldestId = 1;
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
            long id = _oldestId + _entries.Count;
            _entries.Add(id, new OutboxEntry(id, topic, payload, retain));
            for (_bytes += payload.Length; _bytes > mostBytes; Interlocked.Increment(ref _lost))
            {
                RemoveOldest();
            }
        }

        Added?.Invoke();
    }

    public OutboxEntry? After(long id)
    {
        lock (_lock)
        {
            return _entries.GetValueOrDefault(Math.Max(id + 1, _oldestId));
        }
    }

    public void Acknowledge(long id)
    {
        lock (_lock)
        {
            if (id == _oldestId)
            {
                RemoveOldest();
            }
            else
            {
                // It was dropped while on its way, and arrived after all.
                Interlocked.Decrement(ref _lost);
            }
        }
    }

    private void RemoveOldest()
    {
        _entries.Remove(_oldestId++, out OutboxEntry? entry);
        _bytes -= entry!.Payload.Length;
    }
}
