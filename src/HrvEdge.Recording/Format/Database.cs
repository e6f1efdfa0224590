using HrvEdge.Analysis;
using HrvEdge.Formats;
using Microsoft.Data.Sqlite;

namespace HrvEdge.Recording.Format;

/// <summary>
/// One SQLite connection, at which threads take turns. Statements are prepared once, take their values as ?1, ?2, …,
/// and are finished when a call returns, so a reader never holds up the writer's checkpoints.
/// </summary>
internal sealed class Database : IDisposable
{
    private const int Busy = 5, ReadOnly = 8, InputOutput = 10, Full = 13, CannotOpen = 14;

    private readonly Lock _lock = new();
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly string _path;

    static Database() => SQLitePCL.Batteries_V2.Init();

    private Database(string path, string source, int patienceSeconds)
    {
        _path = path;
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = source,
            Mode = SqliteOpenMode.ReadWrite,
            Pooling = false,
            DefaultTimeout = patienceSeconds,
        }.ConnectionString);
    }

    /// <summary>Opens a recording. What a crash left in its log is recovered if the file may be written.</summary>
    public static Database Open(string path, int patienceSeconds = 30)
    {
        string full = Path.GetFullPath(path);
        try
        {
            return new Database(path, full, patienceSeconds).Start(Schema.Require);
        }
        catch (HrvEdgeException fault) when (CodeOf(fault) is ReadOnly or CannotOpen && !File.Exists($"{full}-wal"))
        {
            // On a read-only disk SQLite cannot make the log's index, and with no log it needs none.
            string source = $"file:{Uri.EscapeDataString(full)}?immutable=1";
            return new Database(path, source, patienceSeconds).Start(Schema.Require);
        }
    }

    /// <summary>Lays out the tables in an empty file, which will become <paramref name="finalPath"/>.</summary>
    public static Database Create(string path, string finalPath) =>
        new Database(finalPath, Path.GetFullPath(path), 1).Start(Schema.Create);

    /// <summary>
    /// Whether a fault says nothing against the file or the connection, and may be gone at the next try.
    /// </summary>
    public static bool IsPassing(Exception fault) => CodeOf(fault) is Busy or Full;

    /// <summary>Gives the number of rows changed.</summary>
    public int Run(string sql, params ReadOnlySpan<object?> values) =>
        Execute(sql, values, static command => command.ExecuteNonQuery());

    public List<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object?> values) =>
        Execute(sql, values, command =>
        {
            using SqliteDataReader reader = command.ExecuteReader();
            List<T> rows = [];
            while (reader.Read())
            {
                rows.Add(read(reader));
            }

            return rows;
        });

    /// <summary>The rows of a query that takes the least id as ?1 and gives the id first, a page at a time.</summary>
    public IEnumerable<T> Stream<T>(string sql, Func<SqliteDataReader, T> read, long fromId, params object?[] values)
    {
        const int PageRows = 256;
        for (int count = PageRows; count == PageRows;)
        {
            List<(long Id, T Value)> page =
                Rows($"{sql} ORDER BY id LIMIT {PageRows}", row => (row.GetInt64(0), read(row)), [fromId, .. values]);
            count = page.Count;
            foreach ((long id, T value) in page)
            {
                fromId = id >= fromId && id < long.MaxValue ? id + 1 : throw Damaged();
                yield return value;
            }
        }
    }

    public long? Number(string sql, params ReadOnlySpan<object?> values) =>
        Rows(sql, static row => row.IsDBNull(0) ? (long?)null : row.GetInt64(0), values).FirstOrDefault();

    /// <summary>
    /// The id from which on the rows whose <paramref name="column"/> is <paramref name="value"/> have a
    /// <paramref name="key"/> of <paramref name="least"/> or more. Keys rise with the ids, so bisection does the work
    /// of an index, which every commit would have to write.
    /// </summary>
    public long Seek(string table, string column, long value, string key, long least)
    {
        string probe = $"SELECT id, {key} FROM {table} WHERE id >= ?1 AND id < ?2 AND {column} = ?3 LIMIT 1";
        (long low, long high) = (0, Math.Min(Number($"SELECT max(id) FROM {table}") ?? 0, long.MaxValue - 1) + 1);
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            (low, high) = Rows(probe, row => (Id: row.GetInt64(0), Key: row.GetInt64(1)), middle, high, value)
                is [var found] && found.Key < least ? (Math.Max(found.Id, middle) + 1, high) : (low, middle);
        }

        return low;
    }

    public void InTransaction(Action work)
    {
        Run("BEGIN IMMEDIATE");
        try
        {
            work();
            Run("COMMIT");
        }
        catch when (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
        {
            Run("ROLLBACK");
            throw;
        }
    }

    public HrvEdgeException Fault(string sentence, Exception? cause = null) =>
        new($"{Printable.Of(Path.GetFileName(_path))}: {sentence}", cause);

    public HrvEdgeException Damaged(Exception? cause = null) =>
        Fault("It is damaged or cut short; copy it again, together with any -wal file beside it.", cause);

    public void Dispose()
    {
        foreach (SqliteCommand command in _commands.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    private static int? CodeOf(Exception fault) => (fault.InnerException as SqliteException)?.SqliteErrorCode;

    private Database Start(Action<Database> prepare)
    {
        try
        {
            Guard(_connection, connection =>
            {
                connection.Open();
                return true;
            });
            Run("PRAGMA trusted_schema = OFF; PRAGMA synchronous = FULL; PRAGMA cache_size = -256");
            prepare(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private T Execute<T>(string sql, ReadOnlySpan<object?> values, Func<SqliteCommand, T> work)
    {
        lock (_lock)
        {
            return Guard(Command(sql, values), work);
        }
    }

    private SqliteCommand Command(string sql, ReadOnlySpan<object?> values)
    {
        if (!_commands.TryGetValue(sql, out SqliteCommand? command))
        {
            _commands[sql] = command = _connection.CreateCommand();
            command.CommandText = sql;
            for (int i = 1; i <= values.Length; i++)
            {
                command.Parameters.AddWithValue($"?{i}", null);
            }
        }

        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }

    private TResult Guard<T, TResult>(T subject, Func<T, TResult> work)
    {
        try
        {
            return work(subject);
        }
        catch (Exception fault) when (fault is SqliteException or InvalidOperationException or InvalidCastException
            or InvalidDataException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw (fault as SqliteException)?.SqliteErrorCode switch
            {
                Busy => Fault("Another program keeps it locked.", fault),
                ReadOnly => Fault("It or its disk is read-only.", fault),
                InputOutput => Fault("Its disk gave an input/output error, and may be full or failing.", fault),
                Full => Fault("The disk is full.", fault),
                CannotOpen =>
                    Fault("It cannot be opened; check that it and its folder exist and may be written.", fault),
                _ => Damaged(fault),
            };
        }
    }
}
