using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Recording.Outbox;

/// <summary>The messages of all a folder's recordings as one queue, oldest recording first.</summary>
internal sealed class StoredOutbox(Action onAdd) : IOutbox
{
    // An entry's id is its recording's place, and then its id within the recording.
    private const int PlaceShift = 40;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, (StoredRecording Recording, StoredMessage Message)> _retained = [];
    private volatile StoredRecording[] _recordings = [];
    private long _lostWithFiles;

    public event Action? Added;

    /// <summary>Oldest first. New messages go to the last.</summary>
    public IReadOnlyList<StoredRecording> Recordings => _recordings;

    public long Backlog => _recordings.Sum(recording => recording.Outbox.Backlog);

    public long Lost => Volatile.Read(ref _lostWithFiles) + _recordings.Sum(recording => recording.Outbox.Lost);

    public void Append(StoredRecording recording)
    {
        lock (_lock)
        {
            recording.Place = (_recordings.LastOrDefault()?.Place ?? 0) + 1;
            _recordings = [.. _recordings, recording];
            Array.ForEach(recording.NewestRetained, message => _retained[message.Topic.Name] = (recording, message));
        }
    }

    /// <summary>
    /// Forgets a recording whose file is gone. The last one stays, so that its place is not used again.
    /// </summary>
    public void Remove(StoredRecording recording)
    {
        lock (_lock)
        {
            if (recording != _recordings[^1])
            {
                _recordings = Array.FindAll(_recordings, other => other != recording);
                _lostWithFiles += recording.Outbox.Lost + recording.Outbox.Backlog;
            }
        }
    }

    public void Add(string topic, byte[] payload, bool retain)
    {
        StoredRecording recording = _recordings[^1];
        StoredMessage message = recording.Outbox.Ledger.Add(topic, payload, retain);
        if (retain)
        {
            lock (_lock)
            {
                _retained[topic] = (recording, message);
            }
        }

        onAdd();
    }

    public void AnnounceReleased() => Added?.Invoke();

    public OutboxEntry? After(long id)
    {
        foreach (StoredRecording recording in _recordings)
        {
            long own = id - (recording.Place << PlaceShift);
            if (own < 1L << PlaceShift && recording.Outbox.Backlog > 0
                && recording.Outbox.After(Math.Max(0, own)) is { } message)
            {
                return Entry(recording, message);
            }
        }

        return null;
    }

    public void Acknowledge(long id) => Array.Find(_recordings, recording => recording.Place == id >> PlaceShift)
        ?.Outbox.Acknowledge(id & ((1L << PlaceShift) - 1));

    public IReadOnlyList<OutboxEntry> NewestRetained()
    {
        lock (_lock)
        {
            return [.. _retained.Values.Where(newest => newest.Recording.Outbox.IsWaiting(newest.Message))
                .Select(newest => Entry(newest.Recording, newest.Message))];
        }
    }

    public IReadOnlyList<byte[]> Range(string recording, string topic, long fromSeq, long toSeq) =>
        Array.Find(_recordings, stored => stored.Id == recording)?.Outbox.Range(topic, fromSeq, toSeq) ?? [];

    private static OutboxEntry Entry(StoredRecording recording, StoredMessage message) =>
        new((recording.Place << PlaceShift) + message.Id, message.Topic.Name, message.Payload, message.Topic.Retain);
}
