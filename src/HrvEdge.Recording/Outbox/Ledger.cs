using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Recording.Outbox;

/// <summary>One topic of a recording: how many messages it has had, and which of them wait no longer.</summary>
internal sealed class TopicLog(int id, string name, bool retain, long lastSeq, SeqSet delivered)
{
    public int Id => id;

    public string Name => name;

    public bool Retain => retain;

    public bool IsEvents { get; } = name.EndsWith("/event", StringComparison.Ordinal);

    public long LastSeq { get; set; } = lastSeq;

    public SeqSet Delivered => delivered;

    public bool HasChanged { get; set; }
}

/// <summary>Ids count a recording's messages from 1, across its topics.</summary>
internal sealed record StoredMessage(long Id, TopicLog Topic, long Seq, byte[] Payload);

/// <summary>What a commit must write to bring the file up to a ledger's state at one moment.</summary>
internal sealed record LedgerChanges(
    long LastId, StoredMessage[] Messages, (TopicLog Topic, long LastSeq, string Delivered)[] Topics);

/// <summary>
/// What memory knows of one recording's messages. It holds the newest, which are released for delivery once they are
/// committed, or once the disk has refused them. Any thread may call it, and it never touches the disk.
/// </summary>
internal sealed class Ledger
{
    // Enough that a broker which keeps up is served without reading the disk.
    private const int SavedBytesHeld = 64_000;
    private const int DeliveredBytesHeld = 1_000_000;

    private readonly Lock _lock = new();
    private readonly List<TopicLog> _topics;
    private readonly List<StoredMessage> _held = [];
    private readonly long _mostBytes;
    private long _bytes;
    private long _lastId;
    private long _releasedId;
    private long _savedId;
    private long _finished;
    private long _lost;

    public Ledger(List<TopicLog> topics, long mostBytes)
    {
        (_topics, _mostBytes) = (topics, mostBytes);
        _lastId = _releasedId = _savedId = topics.Sum(topic => topic.LastSeq);
        _finished = topics.Sum(topic => topic.Delivered.Count);
    }

    public long Backlog => Math.Max(0, Volatile.Read(ref _releasedId) - Volatile.Read(ref _finished));

    /// <summary>The backlog and the newest id in it, of one moment.</summary>
    public (long Backlog, long Id) Released => Locked(() => (Backlog, _releasedId));

    public long Unreleased => Volatile.Read(ref _lastId) - Volatile.Read(ref _releasedId);

    public long Lost => Volatile.Read(ref _lost);

    public bool HasChanges => Locked(() => _topics.Exists(topic => topic.HasChanged));

    /// <summary>Messages before this one are on the disk only.</summary>
    public long FirstHeldId => Locked(() => _lastId - _held.Count + 1);

    public TopicLog[] Topics => Locked(_topics.ToArray);

    public StoredMessage Add(string name, byte[] payload, bool retain)
    {
        lock (_lock)
        {
            if (_topics.Find(topic => topic.Name == name) is not { } log)
            {
                _topics.Add(log = new TopicLog(_topics.Count, name, retain, 0, new SeqSet()));
            }

            log.HasChanged = true;
            var message = new StoredMessage(++_lastId, log, ++log.LastSeq, payload);
            _held.Add(message);
            if ((_bytes += payload.Length) > _mostBytes)
            {
                // Many at once, since the rest must be moved.
                Forget(_ => _bytes > _mostBytes - (_mostBytes / 32));
            }

            return message;
        }
    }

    public bool IsWaiting(long id, TopicLog topic, long seq)
    {
        lock (_lock)
        {
            return id <= _releasedId && !topic.Delivered.Contains(seq);
        }
    }

    /// <summary>A message waits no longer: it was acknowledged, or else it is given up.</summary>
    public void Finish(TopicLog topic, long seq, bool isLost)
    {
        lock (_lock)
        {
            if (!topic.Delivered.Contains(seq))
            {
                topic.Delivered.Add(seq, seq);
                topic.HasChanged = true;
                _finished++;
                _lost += isLost ? 1 : 0;
            }
        }
    }

    /// <summary>
    /// The first released message after an id that passes a test. False if memory does not reach back to that id.
    /// </summary>
    public bool TryFind(long afterId, Predicate<StoredMessage> test, out StoredMessage? found)
    {
        lock (_lock)
        {
            long start = afterId - (_lastId - _held.Count);
            int count = (int)Math.Clamp(_releasedId - afterId, 0, _held.Count);
            found = start >= 0 && count > 0 && _held.FindIndex((int)start, count, test) is >= 0 and int index
                ? _held[index]
                : null;
            return start >= 0;
        }
    }

    public StoredMessage[] Held(Predicate<StoredMessage> test) =>
        Locked(() => _held.FindAll(message => message.Id <= _releasedId && test(message)).ToArray());

    public LedgerChanges TakeChanges() => Locked(() =>
    {
        var changes = new LedgerChanges(
            _lastId,
            [.. _held.Skip((int)Math.Max(0, _held.Count - (_lastId - _savedId)))],
            [.. _topics.Where(t => t.HasChanged).Select(t => (t, t.LastSeq, t.Delivered.ToString()))]);
        _topics.ForEach(topic => topic.HasChanged = false);
        return changes;
    });

    /// <summary>The file lacks the changes that were taken, so the next commit writes every topic.</summary>
    public void MarkChanged()
    {
        lock (_lock)
        {
            _topics.ForEach(topic => topic.HasChanged = true);
        }
    }

    /// <summary>Releases the messages up to a committed id; with none, all, since the disk has failed.</summary>
    public void Release(long? savedId)
    {
        lock (_lock)
        {
            _savedId = savedId ?? _savedId;
            _releasedId = Math.Max(_releasedId, savedId ?? _lastId);
            Forget(message => message.Id <= _savedId
                ? _bytes > SavedBytesHeld || !IsWaiting(message.Id, message.Topic, message.Seq)
                : _bytes > DeliveredBytesHeld && message.Topic.Delivered.Contains(message.Seq));
        }
    }

    private void Forget(Predicate<StoredMessage> test)
    {
        int count = 0;
        for (; count < _held.Count && _held[count] is var message && test(message); count++)
        {
            _bytes -= message.Payload.Length;
            if (message.Id > _savedId)
            {
                _releasedId = Math.Max(_releasedId, message.Id);
                Finish(message.Topic, message.Seq, isLost: true);
            }
        }

        _held.RemoveRange(0, count);
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }
}
