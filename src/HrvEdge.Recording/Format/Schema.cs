using System.Buffers.Binary;

namespace HrvEdge.Recording.Format;

/// <summary>The tables that docs/recording-format.md explains. A released step is never changed.</summary>
internal static class Schema
{
    public const string Extension = ".hrvedge";

    // "HRVE"
    private const int ApplicationId = 0x48525645;

    // The step at index n takes a file from version n to n + 1. A new file goes through them all.
    private static readonly string[] Steps =
    [
        """
        CREATE TABLE recording (
            id TEXT NOT NULL, number INTEGER NOT NULL, device TEXT NOT NULL, source TEXT NOT NULL,
            simulated INTEGER NOT NULL, software TEXT NOT NULL, preset TEXT NOT NULL, start_utc TEXT NOT NULL,
            clock_synced INTEGER, stopped INTEGER NOT NULL DEFAULT 0, delivered_id INTEGER NOT NULL DEFAULT 0);
        CREATE TABLE settings (key TEXT NOT NULL, value TEXT NOT NULL);
        CREATE TABLE channels (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL, label TEXT NOT NULL, signal TEXT NOT NULL,
            rate_hz REAL NOT NULL, volts_per_count REAL, baseline INTEGER NOT NULL, detector TEXT NOT NULL,
            has_samples INTEGER NOT NULL, length INTEGER NOT NULL DEFAULT 0, settled_us INTEGER NOT NULL DEFAULT 0,
            kept_from_us INTEGER NOT NULL DEFAULT 0);
        CREATE TABLE samples (
            id INTEGER PRIMARY KEY, channel INTEGER NOT NULL, first INTEGER NOT NULL, count INTEGER NOT NULL,
            gap TEXT, data BLOB);
        CREATE TABLE rates (
            id INTEGER PRIMARY KEY, channel INTEGER NOT NULL, first INTEGER NOT NULL, microhertz INTEGER NOT NULL);
        CREATE TABLE beats (
            id INTEGER PRIMARY KEY, channel INTEGER NOT NULL, time_us INTEGER NOT NULL, rr_us INTEGER,
            label TEXT NOT NULL, reason TEXT, nn INTEGER NOT NULL, jitter_us INTEGER NOT NULL,
            close_call INTEGER NOT NULL);
        CREATE TABLE states (
            id INTEGER PRIMARY KEY, channel INTEGER NOT NULL, time_us INTEGER NOT NULL, state TEXT NOT NULL);
        CREATE TABLE events (seq INTEGER PRIMARY KEY, json TEXT NOT NULL);
        CREATE TABLE topics (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL, retain INTEGER NOT NULL, last_seq INTEGER NOT NULL,
            delivered TEXT NOT NULL);
        CREATE TABLE shapes (id INTEGER PRIMARY KEY, json TEXT NOT NULL);
        CREATE TABLE messages (
            id INTEGER PRIMARY KEY, topic INTEGER NOT NULL, seq INTEGER NOT NULL, shape INTEGER NOT NULL,
            numbers BLOB NOT NULL);
        """,
    ];

    public static int Version => Steps.Length;

    /// <summary>Whether a file that starts so is a recording, of any version.</summary>
    public static bool IsRecording(ReadOnlySpan<byte> head) =>
        head.Length >= 72 && head.StartsWith("SQLite format 3\0"u8)
        && BinaryPrimitives.ReadInt32BigEndian(head[68..]) == ApplicationId;

    public static void Create(Database database)
    {
        // Each commit rewrites the last page of several tables, so small pages spare the card.
        database.Run($"PRAGMA page_size = 1024; PRAGMA auto_vacuum = 2; PRAGMA application_id = {ApplicationId}");
        Migrate(database, 0);
    }

    /// <summary>Brings an older recording up to date, and refuses anything else that is not of this version.</summary>
    public static void Require(Database database)
    {
        long version = database.Number("PRAGMA user_version") ?? 0;
        if (database.Number("PRAGMA application_id") != ApplicationId || version < 1)
        {
            throw database.Fault("It is not a recording of HrvEdge.");
        }

        if (version > Version)
        {
            throw database.Fault(
                $"It has format version {version}, and this HrvEdge reads up to {Version}; install a newer HrvEdge.");
        }

        Migrate(database, (int)version);
    }

    private static void Migrate(Database database, int version)
    {
        for (; version < Version; version++)
        {
            database.InTransaction(() => database.Run($"{Steps[version]} PRAGMA user_version = {version + 1}"));
        }
    }
}
