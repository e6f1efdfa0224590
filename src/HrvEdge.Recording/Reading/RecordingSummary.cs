using HrvEdge.Analysis;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Outbox;

namespace HrvEdge.Recording.Reading;

/// <summary>What there is to say of a recording in one line, and the slower looks at it.</summary>
/// <param name="Path">Of its file.</param>
/// <param name="Header">What it is of.</param>
/// <param name="Seconds">The length of its longest channel.</param>
/// <param name="Undelivered">Messages that wait for a broker.</param>
internal sealed record RecordingSummary(string Path, RecordingHeader Header, double Seconds, long Undelivered)
{
    public long Bytes { get; } = DataFolder.BytesOf(Path);

    /// <summary>Whether a log lay beside it, as it does while it is written and after a crash.</summary>
    public bool HasLog { get; } = File.Exists($"{Path}-wal");

    public static RecordingSummary Of(string path)
    {
        using Database database = Database.Open(path);
        var header = RecordingHeader.Read(database);
        double seconds = (database.Number(
            "SELECT max(iif(EXISTS (SELECT 1 FROM rates), settled_us, length * 1e6 / rate_hz)) "
            + "FROM channels") ?? 0) / 1e6;
        long undelivered = MessageTable.ReadTopics(database).Sum(topic => topic.LastSeq - topic.Delivered.Count);
        return new RecordingSummary(path, header, seconds, undelivered);
    }

    /// <summary>The events as they were published, in order.</summary>
    public IEnumerable<string> Events()
    {
        using Database database = Database.Open(Path);
        foreach (string json in database.Stream(
            "SELECT id, json FROM (SELECT seq AS id, json FROM events) WHERE id >= ?1", row => row.GetString(1), 0))
        {
            yield return json;
        }
    }

    /// <summary>Reads all of it, and gives a sentence for each thing that is wrong.</summary>
    public List<string> Check()
    {
        using Database database = Database.Open(Path);
        List<string> faults = [];
        if (database.Rows("PRAGMA integrity_check(1)", row => row.GetString(0)) is [not "ok" and string finding, ..])
        {
            faults.Add($"SQLite finds it damaged: {finding.ReplaceLineEndings(" ")}.");
        }

        foreach ((StoredChannel channel, RecordedChannel named) in StoredChannel.ReadAll(database).Zip(Header.Channels))
        {
            int damaged = 0;
            _ = channel.Blocks(0, () => damaged++).Count();
            _ = channel.Rates();
            channel.Read(new BeatFanOut(), 0, long.MaxValue, _ => { });
            faults.AddRange(damaged > 0 ? [$"Damaged blocks of samples in {named.Name}: {damaged}."] : []);
        }

        // One transaction, since a run may be delivering and deleting messages meanwhile.
        database.Run("BEGIN");
        TopicLog[] topics = [.. MessageTable.ReadTopics(database)];
        long held = MessageTable.List(database, topics, 0).LongCount(message =>
            MessageTable.Payload(database, message.Id) is not null && !message.Topic.Delivered.Contains(message.Seq));
        long missing = topics.Sum(topic => topic.LastSeq - topic.Delivered.Count) - held;
        faults.AddRange(missing != 0 ? [$"Undelivered messages that are missing: {missing}."] : []);
        return faults;
    }
}
