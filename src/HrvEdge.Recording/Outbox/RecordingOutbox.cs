using HrvEdge.Analysis;
using HrvEdge.Recording.Format;

namespace HrvEdge.Recording.Outbox;

/// <summary>Finds one recording's messages, in memory or in its file. Any thread may call it.</summary>
internal sealed class RecordingOutbox(Ledger ledger, SharedDatabase file, long deliveredId)
{
    private const int PageMessages = 128;

    private readonly Lock _lock = new();
    private (long AfterId, long LastId, StoredMessage[] Messages) _page = (0, 0, []);
    private long _unreadableId;
    private long _unreachable;

    public Ledger Ledger => ledger;

    /// <summary>What the file no longer gives is left out, so that nobody waits for it.</summary>
    public long Backlog => Math.Max(0, ledger.Backlog - Volatile.Read(ref _unreachable));

    public long Lost => ledger.Lost + Volatile.Read(ref _unreachable);

    /// <summary>No message up to this id waits. It moves on when the oldest waiting one is asked for.</summary>
    public long DeliveredId { get; private set; } = deliveredId;

    public StoredMessage? After(long id)
    {
        lock (_lock)
        {
            (long backlog, long releasedId) = ledger.Released;
            StoredMessage? next = backlog > _unreachable ? Find(Math.Max(id, DeliveredId)) : null;
            if (id <= DeliveredId && _unreadableId == 0)
            {
                DeliveredId = next is null ? releasedId : next.Id - 1;
            }

            if (id == 0 && next is null)
            {
                (_unreachable, _page) = (Math.Min(backlog, ledger.Backlog), (0, 0, []));
            }

            return next;
        }
    }

    public void Acknowledge(long id)
    {
        lock (_lock)
        {
            ledger.TryFind(id - 1, _ => true, out StoredMessage? message);
            message ??= Array.Find(_page.Messages, listed => listed.Id == id)
                ?? Read(database => MessageTable.List(database, ledger.Topics, id).FirstOrDefault());
            if (message?.Id == id)
            {
                ledger.Finish(message.Topic, message.Seq, isLost: false);
            }
        }
    }

    public bool IsWaiting(StoredMessage message) => ledger.IsWaiting(message.Id, message.Topic, message.Seq);

    public List<byte[]> Range(string name, long fromSeq, long toSeq)
    {
        if (Array.Find(ledger.Topics, topic => topic.Name == name) is not { } log)
        {
            return [];
        }

        // Memory first: what leaves it meanwhile is in the file by then.
        StoredMessage[] held = ledger.Held(m => m.Topic == log && m.Seq >= fromSeq && m.Seq <= toSeq);
        return [.. (Read(database => MessageTable.Range(database, log, fromSeq, toSeq)) ?? [])
            .Concat(held.Select(message => (message.Seq, message.Payload)))
            .DistinctBy(message => message.Seq).OrderBy(message => message.Seq).Select(message => message.Payload)];
    }

    private StoredMessage? Find(long afterId)
    {
        StoredMessage? found;
        while (!ledger.TryFind(afterId = Math.Max(afterId, _unreadableId), IsWaiting, out found))
        {
            if (afterId < _page.AfterId || afterId >= _page.LastId)
            {
                _page = ReadPage(afterId, ledger.FirstHeldId);
            }

            if (Array.Find(_page.Messages, message => message.Id > afterId && IsWaiting(message)) is { } stored)
            {
                return stored;
            }

            afterId = _page.LastId;
        }

        return found;
    }

    private (long, long, StoredMessage[]) ReadPage(long afterId, long endId)
    {
        long lastId = endId - 1;
        StoredMessage[]? messages = Read(database =>
        {
            StoredMessage[] listed = [.. MessageTable.List(database, ledger.Topics, afterId + 1)
                .Take(PageMessages).TakeWhile(message => message.Id < endId)];
            lastId = listed.Length == PageMessages ? listed[^1].Id : lastId;
            return listed.Where(IsWaiting)
                .Select(m => m with { Payload = MessageTable.Payload(database, m.Id) ?? throw database.Damaged() })
                .ToArray();
        });

        // What cannot be read stays marked as waiting in the file, for a later run to try.
        _unreadableId = messages is null ? lastId : _unreadableId;
        return (afterId, lastId, messages ?? []);
    }

    private T? Read<T>(Func<Database, T?> read)
        where T : class
    {
        try
        {
            return file.Use(read);
        }
        catch (HrvEdgeException)
        {
            return null;
        }
    }
}
