namespace HrvEdge.Telemetry.Publishing;

/// <summary>A durable message that waits for the broker. Ids rise in the order of adding.</summary>
internal sealed record OutboxEntry(long Id, string Topic, byte[] Payload, bool Retain);

/// <summary>Keeps durable messages until the broker has acknowledged them. Any thread may call it.</summary>
internal interface IOutbox
{
    /// <summary>Raised when <see cref="After"/> has something new to give.</summary>
    event Action? Added;

    /// <summary>Messages that are not yet acknowledged.</summary>
    long Backlog { get; }

    /// <summary>Messages that were given up for want of room.</summary>
    long Lost { get; }

    /// <summary>Takes a topic's messages in the order of their <c>seq</c>. Never waits for network or disk.</summary>
    void Add(string topic, byte[] payload, bool retain);

    /// <summary>The oldest waiting message with a greater id, if there is one. Ids start above 0.</summary>
    OutboxEntry? After(long id);

    /// <summary>The broker has this message, which <see cref="After"/> gave. Older ones may still wait.</summary>
    void Acknowledge(long id);

    /// <summary>The newest message of each retained topic, where that one is waiting.</summary>
    IReadOnlyList<OutboxEntry> NewestRetained();

    /// <summary>The payloads still held, delivered or not, from one <c>seq</c> up to and including another.</summary>
    IReadOnlyList<byte[]> Range(string recording, string topic, long fromSeq, long toSeq);
}
