using System.Buffers;
using System.Text;
using HrvEdge.Recording.Format;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Recording.Outbox;

/// <summary>Writes and reads one recording's messages, for one thread at a time.</summary>
internal sealed class MessageTable(string recording)
{
    private const int MostShapesKnown = 4096;

    private readonly byte[] _recording = Encoding.UTF8.GetBytes(recording);
    private readonly ArrayBufferWriter<byte> _shape = new();
    private readonly Dictionary<(int Hash, int Length), long> _shapeIds = [];

    public static List<TopicLog> ReadTopics(Database database)
    {
        List<TopicLog> topics = database.Rows(
            "SELECT id, name, retain, last_seq, delivered FROM topics ORDER BY id",
            row => new TopicLog(
                row.GetInt32(0), row.GetString(1), row.GetBoolean(2), row.GetInt64(3), SeqSet.Parse(row.GetString(4))));
        return topics.Index().All(topic => topic.Item.Id == topic.Index && topic.Item.LastSeq is >= 0 and < 1L << 36)
            ? topics
            : throw database.Damaged();
    }

    /// <summary>Messages in order from an id on, with no payload.</summary>
    public static IEnumerable<StoredMessage> List(Database database, TopicLog[] topics, long fromId) => database.Stream(
        "SELECT id, topic, seq FROM messages WHERE id >= ?1",
        row => new StoredMessage(
            row.GetInt64(0), topics.ElementAtOrDefault(row.GetInt32(1)) ?? throw new InvalidDataException(),
            row.GetInt64(2), []),
        fromId);

    /// <summary>Null if the message is gone.</summary>
    public static byte[]? Payload(Database database, long id) => database.Rows(
        "SELECT json, numbers FROM messages JOIN shapes ON shapes.id = shape WHERE messages.id = ?1",
        row => PayloadCodec.Join(row.GetFieldValue<byte[]>(0), row.GetFieldValue<byte[]>(1)),
        id).FirstOrDefault();

    public static StoredMessage? Newest(Database database, TopicLog topic) =>
        database.Number("SELECT id FROM messages WHERE topic = ?1 ORDER BY id DESC LIMIT 1", topic.Id) is long id
        && Payload(database, id) is { } payload
            ? new StoredMessage(id, topic, topic.LastSeq, payload)
            : null;

    public static List<(long Seq, byte[] Payload)> Range(Database database, TopicLog topic, long fromSeq, long toSeq)
    {
        if (topic.IsEvents)
        {
            return database.Rows(
                "SELECT seq, json FROM events WHERE seq BETWEEN ?1 AND ?2",
                row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)), fromSeq, toSeq);
        }

        return database.Rows(
            "SELECT seq, json, numbers FROM messages CROSS JOIN shapes ON shapes.id = shape "
            + "WHERE messages.id >= ?1 AND messages.id < ?2 AND topic = ?3 ORDER BY messages.id",
            row => (row.GetInt64(0), PayloadCodec.Join(row.GetFieldValue<byte[]>(1), row.GetFieldValue<byte[]>(2))),
            database.Seek("messages", "topic", topic.Id, "seq", fromSeq),
            database.Seek("messages", "topic", topic.Id, "seq", Math.Min(toSeq, topic.LastSeq) + 1),
            topic.Id);
    }

    public void Write(Database database, LedgerChanges changes)
    {
        foreach ((long id, TopicLog topic, long seq, byte[] payload) in changes.Messages)
        {
            _shape.ResetWrittenCount();
            byte[] numbers = PayloadCodec.Split(payload, _recording, _shape);
            database.Run(
                "INSERT OR REPLACE INTO messages VALUES (?1, ?2, ?3, ?4, ?5)",
                id, topic.Id, seq, ShapeId(database, _shape.WrittenSpan.ToArray()), numbers);
            if (topic.IsEvents)
            {
                database.Run("INSERT OR REPLACE INTO events VALUES (?1, CAST(?2 AS TEXT))", seq, payload);
            }
        }

        foreach ((TopicLog topic, long lastSeq, string delivered) in changes.Topics)
        {
            database.Run(
                "INSERT INTO topics VALUES (?1, ?2, ?3, ?4, ?5) "
                + "ON CONFLICT DO UPDATE SET last_seq = ?4, delivered = ?5",
                topic.Id, topic.Name, topic.Retain, lastSeq, delivered);
        }
    }

    private long ShapeId(Database database, byte[] shape)
    {
        var hash = default(HashCode);
        hash.AddBytes(shape);
        (int, int) key = (hash.ToHashCode(), shape.Length);

        // The hash only suggests a row, which may be another's, or may have been rolled back.
        if (_shapeIds.TryGetValue(key, out long id)
            && database.Number("SELECT json = CAST(?2 AS TEXT) FROM shapes WHERE id = ?1", id, shape) == 1)
        {
            return id;
        }

        if (_shapeIds.Count == MostShapesKnown)
        {
            _shapeIds.Clear();
        }

        return _shapeIds[key] =
            database.Number("INSERT INTO shapes VALUES (NULL, CAST(?1 AS TEXT)) RETURNING id", shape)!.Value;
    }
}
