using HrvEdge.Analysis;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Outbox;
using HrvEdge.Recording.Writing;

namespace HrvEdge.Recording;

/// <summary>
/// One recording in the store's care: the one being made, or an earlier one whose messages it serves.
/// </summary>
internal sealed class StoredRecording
{
    // The id up to which all is delivered only shortens a search, and is not worth a page in every commit.
    private const int DeliveredIdStep = 1000;

    private readonly MessageTable _messages;
    private long _savedDeliveredId;
    private Database? _logging;

    private StoredRecording(SharedDatabase file, RecordingHeader header, Ledger ledger, long deliveredId)
    {
        (File, Id, Number, _savedDeliveredId) = (file, header.Id, header.Number, deliveredId);
        Outbox = new RecordingOutbox(ledger, file, deliveredId);
        _messages = new MessageTable(Id);
    }

    public SharedDatabase File { get; }

    public string Id { get; }

    public long Number { get; }

    public RecordingOutbox Outbox { get; }

    /// <summary>Its place in the queue of this run.</summary>
    public long Place { get; set; }

    /// <summary>Null once the recording has stopped and all of it is saved.</summary>
    public Recorder? Recorder { get; private set; }

    /// <summary>The last message of each retained topic, where an earlier run left that one waiting.</summary>
    public StoredMessage[] NewestRetained { get; private set; } = [];

    /// <summary>Touches no disk: the file is made by the first <see cref="Commit"/>.</summary>
    public static StoredRecording Begin(string path, Recorder recorder, long mostHeldBytes) =>
        new(new SharedDatabase(path), recorder.Header, new Ledger([], mostHeldBytes), 0) { Recorder = recorder };

    public static StoredRecording Load(string path)
    {
        var file = new SharedDatabase(path);
        StoredRecording loaded = file.Use(database =>
        {
            List<TopicLog> topics = MessageTable.ReadTopics(database);
            long deliveredId = database.Number("SELECT delivered_id FROM recording") ?? 0;
            return new StoredRecording(file, RecordingHeader.Read(database), new Ledger(topics, 0), deliveredId)
            {
                NewestRetained = [.. topics.Where(topic => topic.Retain && !topic.Delivered.Contains(topic.LastSeq))
                    .Select(topic => MessageTable.Newest(database, topic)).OfType<StoredMessage>()],
            };
        });
        file.Close();
        return loaded;
    }

    /// <summary>Writes all that is new in one transaction, and only then releases its messages.</summary>
    /// <exception cref="HrvEdgeException">The disk has failed. What was not saved is kept for the next try.</exception>
    public void Commit()
    {
        if (Recorder is not null && !System.IO.File.Exists(File.Path))
        {
            File.Close();
            DataFolder.CreateRecording(File.Path, Recorder.Header);
            Outbox.Ledger.MarkChanged();
        }

        if (Outbox.Ledger.HasChanges)
        {
            Outbox.After(0);
        }

        long deliveredId = Outbox.DeliveredId;
        LedgerChanges changes = Outbox.Ledger.TakeChanges();
        Action? onSaved = null;
        try
        {
            File.Use(database =>
            {
                if (Recorder is not null && _logging != database)
                {
                    database.Run("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 2000000");
                    _logging = database;
                }

                database.InTransaction(() =>
                {
                    onSaved = Recorder?.Write(database);
                    _messages.Write(database, changes);
                    if (deliveredId >= _savedDeliveredId + DeliveredIdStep)
                    {
                        database.Run("UPDATE recording SET delivered_id = ?1", _savedDeliveredId = deliveredId);
                    }
                });
                return true;
            });
        }
        catch
        {
            Outbox.Ledger.MarkChanged();
            throw;
        }

        onSaved?.Invoke();
        Outbox.Ledger.Release(changes.LastId);
        Recorder = Recorder is { IsSaved: true } ? null : Recorder;
    }
}
