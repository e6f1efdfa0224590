using System.Diagnostics;
using HrvEdge.Analysis;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Outbox;

namespace HrvEdge.Recording.Writing;

/// <summary>Keeps a folder within its room, by deleting in small steps what will be missed least.</summary>
internal sealed class Pruner(string folder, StoreOptions options, StoredOutbox outbox, Action<string> announce)
{
    // For the log of the recording that is being made, and what is written between two checks.
    private const long ReservedBytes = 4_000_000;
    private const int RowsInAStep = 2000;
    private const int BeatStage = 2;

    private static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(0.25);

    // Each stage is exhausted in every recording, oldest first, before the next is touched.
    private static readonly (string What, Func<StoredRecording, Database, int> Delete)[] Stages =
    [
        ("raw samples", (_, database) => DeleteSamples(database)),
        ("copies of delivered messages", (recording, database) => DeleteMessages(recording, database, false)),
        ("beats and events", (_, database) => DeleteBeats(database)),
        ("undelivered messages", (recording, database) => DeleteMessages(recording, database, true)),
    ];

    private readonly HashSet<(string Recording, int Stage)> _announced = [];
    private readonly Dictionary<(string Recording, int Stage), long> _exhaustedAt = [];
    private long? _ceiling;

    /// <summary>Whether the last turn ended before there was room enough.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>One short turn, so that commits keep their pace.</summary>
    public void Prune(long freeBytes)
    {
        long started = Stopwatch.GetTimestamp();
        long used = ReservedBytes + DataFolder.Recordings(folder).Sum(DataFolder.Length);

        // Below the floor the folder stops growing. It does not shrink for the sake of what else fills the disk.
        _ceiling = freeBytes < options.MinFreeBytes ? _ceiling ?? Math.Max(used, StoreOptions.LeastMaxBytes) : null;
        long most = Math.Min(options.MaxBytes, _ceiling ?? long.MaxValue);
        string aim = most == options.MaxBytes
            ? $"To stay within {StoreOptions.Size(most)}"
            : $"With less than {StoreOptions.Size(options.MinFreeBytes)} free on the disk";
        IsBehind = false;
        while (used > most && !(IsBehind = Stopwatch.GetElapsedTime(started) > LongestTurn) && Step(aim) is long freed)
        {
            used -= freed;
        }
    }

    private static int DeleteSamples(Database database) =>
        database.Run($"DELETE FROM samples WHERE id IN (SELECT id FROM samples ORDER BY id LIMIT {RowsInAStep})")
            is > 0 and int rows ? rows : OldRates.Merge(database);

    private static int DeleteMessages(StoredRecording recording, Database database, bool evenUndelivered)
    {
        RecordingOutbox messages = recording.Outbox;

        // The newest few are on their way to a broker that keeps up, and giving them up would free next to nothing.
        long sparedFrom = evenUndelivered ? messages.Ledger.FirstHeldId : 0;
        StoredMessage[] oldest = [.. MessageTable.List(database, messages.Ledger.Topics, 0).Take(RowsInAStep)
            .TakeWhile(message => message.Id < sparedFrom || !messages.IsWaiting(message))];
        Array.ForEach(oldest, message => messages.Ledger.Finish(message.Topic, message.Seq, isLost: true));
        int rows = database.Run("DELETE FROM messages WHERE id <= ?1", oldest.LastOrDefault()?.Id ?? 0);

        // Finding the shapes that are in use reads every message, so that waits until few are left.
        if (rows > 0 && database.Number("SELECT 1 FROM messages LIMIT 1 OFFSET ?1", RowsInAStep) is null)
        {
            database.Run("DELETE FROM shapes WHERE id NOT IN (SELECT shape FROM messages)");
        }

        return rows;
    }

    private static int DeleteBeats(Database database)
    {
        const string Oldest = "SELECT id, channel, time_us FROM beats ORDER BY id LIMIT ?1";
        const string KeptFrom = "(SELECT kept_from_us FROM channels WHERE channels.id = channel)";
        const int Rows = 5 * RowsInAStep;
        database.Run(
            $"UPDATE channels SET kept_from_us = coalesce((SELECT max(time_us) + 1 FROM ({Oldest}) "
            + "WHERE channel = channels.id), iif(EXISTS (SELECT 1 FROM beats), kept_from_us, settled_us))",
            Rows);

        // Each channel keeps the state that is in force where its beats begin.
        return database.Run($"DELETE FROM beats WHERE id IN (SELECT id FROM ({Oldest}))", Rows)
            + database.Run(
                "WITH old AS (SELECT id, channel FROM (SELECT * FROM states ORDER BY id LIMIT ?1) "
                + $"WHERE time_us < {KeptFrom}) "
                + "DELETE FROM states WHERE id IN (SELECT id FROM old EXCEPT SELECT max(id) FROM old GROUP BY channel)",
                2 * Rows)
            + database.Run(
                "DELETE FROM events WHERE seq IN (SELECT seq FROM events ORDER BY seq LIMIT ?1) "
                + "AND json ->> 'time_s' < (SELECT max(kept_from_us) / 1e6 FROM channels)",
                2 * Rows);
    }

    /// <summary>Gives the bytes freed, or null if there is nothing left to delete.</summary>
    private long? Step(string aim)
    {
        for (int stage = 0; stage < Stages.Length; stage++)
        {
            foreach (StoredRecording recording in outbox.Recordings)
            {
                // An earlier recording changes only by being delivered.
                (string, int) key = (recording.Id, stage);
                long backlog = recording.Outbox.Ledger.Backlog;
                if (recording.Recorder is null && _exhaustedAt.GetValueOrDefault(key, -1) == backlog)
                {
                    continue;
                }

                long before = DataFolder.Length(recording.File.Path);
                bool? hasDeleted = Delete(recording, stage);
                if (hasDeleted == true)
                {
                    if (_announced.Add(key))
                    {
                        announce(
                            $"{aim}, the oldest {Stages[stage].What} of recording {recording.Id} are being deleted.");
                    }

                    return before - DataFolder.Length(recording.File.Path);
                }

                _exhaustedAt[key] = hasDeleted == false && recording.Recorder is null ? backlog : -1;
            }
        }

        return null;
    }

    /// <summary>Whether there was anything to delete; null if the file could not be changed this time.</summary>
    private bool? Delete(StoredRecording recording, int stage)
    {
        int rows = 0;
        try
        {
            recording.File.Use(database =>
            {
                database.InTransaction(() =>
                {
                    rows = Stages[stage].Delete(recording, database);
                    database.Run("PRAGMA incremental_vacuum");
                });

                // The file shrinks only when its log is folded in.
                return rows > 0 ? database.Run("PRAGMA wal_checkpoint") : 0;
            });
        }
        catch (HrvEdgeException fault) when (recording.Recorder is null && !Database.IsPassing(fault))
        {
            // One damaged recording must not keep the others from being pruned.
            return null;
        }

        if (rows == 0 && stage == BeatStage && recording.Outbox.Backlog == 0 && recording != outbox.Recordings[^1]
            && recording.Recorder is null)
        {
            recording.File.Close();
            DataFolder.Delete(recording.File.Path);
            outbox.Remove(recording);
            return true;
        }

        return rows > 0;
    }
}
