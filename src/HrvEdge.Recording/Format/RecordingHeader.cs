using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using Microsoft.Data.Sqlite;

namespace HrvEdge.Recording.Format;

/// <summary>A channel with its name in topics, and the detector that found its beats.</summary>
internal sealed record RecordedChannel(string Name, ChannelInfo Info, string Detector);

/// <summary>What a recording is of, and how it was analysed.</summary>
internal sealed record RecordingHeader
{
    public required string Id { get; init; }

    /// <summary>Its place among the folder's recordings, which the clock cannot be trusted to give.</summary>
    public long Number { get; init; }

    public required string Device { get; init; }

    public required string Source { get; init; }

    public bool IsSimulated { get; init; }

    public DateTime StartUtc { get; init; }

    /// <summary>Whether <see cref="StartUtc"/> is by a synchronised clock; null if unknown.</summary>
    public bool? ClockSynced { get; init; }

    /// <summary>False while it is being written, and after a crash.</summary>
    public bool IsStopped { get; init; }

    public AnalysisSettings Settings { get; init; } = AnalysisSettings.Default;

    public IReadOnlyList<RecordedChannel> Channels { get; init; } = [];

    public static RecordingHeader Read(Database database)
    {
        List<RecordingHeader> rows = database.Rows(
            "SELECT id, number, device, source, simulated, start_utc, clock_synced, stopped, preset FROM recording",
            row => new RecordingHeader
            {
                Id = row.GetString(0),
                Number = row.GetInt64(1),
                Device = row.GetString(2),
                Source = row.GetString(3),
                IsSimulated = row.GetBoolean(4),
                StartUtc = DateTimeOffset.Parse(row.GetString(5), CultureInfo.InvariantCulture).UtcDateTime,
                ClockSynced = row.IsDBNull(6) ? null : row.GetBoolean(6),
                IsStopped = row.GetBoolean(7),
                Settings = ReadSettings(database, row.GetString(8)),
            });
        List<RecordedChannel> channels = database.Rows(
            "SELECT name, label, signal, rate_hz, volts_per_count, baseline, detector, has_samples FROM channels",
            ReadChannel);
        return rows is [var header] && channels.Count > 0
            ? header with { Channels = channels }
            : throw database.Damaged();
    }

    public void Write(Database database)
    {
        database.Run(
            "INSERT INTO recording (id, number, device, source, simulated, software, preset, start_utc) "
            + "VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, '')",
            Id, Number, Device, Source, IsSimulated, typeof(Schema).Assembly.GetName().Version!.ToString(3),
            Settings.Preset);
        Update(database);
        foreach ((string key, string value) in Settings.ToPairs())
        {
            database.Run("INSERT INTO settings VALUES (?1, ?2)", key, value);
        }

        foreach ((int id, (string name, ChannelInfo info, string detector)) in Channels.Index())
        {
            database.Run(
                "INSERT INTO channels VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, 0, 0, 0)",
                id, name, info.Name, info.Kind.Name(), info.Hertz, info.VoltsPerCount, info.Baseline, detector,
                info.HasSamples);
        }
    }

    /// <summary>Writes what can change during a recording.</summary>
    public void Update(Database database) => database.Run(
        "UPDATE recording SET start_utc = ?1, clock_synced = ?2, stopped = ?3",
        StartUtc.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture), ClockSynced, IsStopped);

    private static AnalysisSettings ReadSettings(Database database, string preset)
    {
        try
        {
            return database.Rows("SELECT key, value FROM settings", row => (row.GetString(0), row.GetString(1)))
                .Aggregate(AnalysisSettings.FromPreset(preset), (sum, pair) => sum.With(pair.Item1, pair.Item2));
        }
        catch (UsageException unknown)
        {
            throw database.Fault("It has analysis settings that this HrvEdge lacks; install a newer one.", unknown);
        }
    }

    private static RecordedChannel ReadChannel(SqliteDataReader row)
    {
        double hertz = row.GetDouble(3) is >= 1 and <= 1e6 and double rate ? rate : throw new InvalidDataException();
        var info = new ChannelInfo(row.GetString(1), StoredNames.Kinds[row.GetString(2)], hertz)
        {
            VoltsPerCount = row.IsDBNull(4) ? null : row.GetDouble(4),
            Baseline = row.GetInt32(5),
            HasSamples = row.GetBoolean(7),
        };
        return new RecordedChannel(row.GetString(0), info, row.GetString(6));
    }
}
