using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Telemetry.Tests;

/// <summary>An outbox in memory that, like a recording, still holds what it has delivered.</summary>
internal sealed class KeepingOutbox : IOutbox
{
    private readonly MemoryOutbox _waiting = new();
    private readonly ConcurrentQueue<(string Topic, string? Recording, long Seq, byte[] Payload)> _all = new();

    public event Action? Added
    {
        add => _waiting.Added += value;
        remove => _waiting.Added -= value;
    }

    public long Backlog => _waiting.Backlog;

    public long Lost => _waiting.Lost;

    public void Add(string topic, byte[] payload, bool retain)
    {
        JsonNode json = JsonNode.Parse(payload)!;
        _all.Enqueue((topic, (string?)json["recording"], (long)json["seq"]!, payload));
        _waiting.Add(topic, payload, retain);
    }

    public OutboxEntry? After(long id) => _waiting.After(id);

    public void Acknowledge(long id) => _waiting.Acknowledge(id);

    public IReadOnlyList<OutboxEntry> NewestRetained() => _waiting.NewestRetained();

    public IReadOnlyList<byte[]> Range(string recording, string topic, long fromSeq, long toSeq) =>
    [
        .. _all.Where(one => (one.Topic, one.Recording) == (topic, recording) && one.Seq >= fromSeq && one.Seq <= toSeq)
            .Select(one => one.Payload),
    ];
}
