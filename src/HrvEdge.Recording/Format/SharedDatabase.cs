using System.Diagnostics;
using HrvEdge.Analysis;

namespace HrvEdge.Recording.Format;

/// <summary>The store's connection to one recording. It opens on demand, and threads take turns at it.</summary>
internal sealed class SharedDatabase(string path)
{
    private readonly Lock _lock = new();
    private Database? _database;
    private long _lastUsed;

    public string Path => path;

    public TimeSpan Idle => Stopwatch.GetElapsedTime(Volatile.Read(ref _lastUsed));

    public T Use<T>(Func<Database, T> work)
    {
        lock (_lock)
        {
            _lastUsed = Stopwatch.GetTimestamp();
            try
            {
                return work(_database ??= Database.Open(path, patienceSeconds: 1));
            }
            catch (Exception fault) when (!Database.IsPassing(fault))
            {
                // A new connection sees a disk that has been mended or mounted again.
                _database?.Dispose();
                _database = null;
                throw;
            }
        }
    }

    /// <summary>Folds the log into the file, so that the one file is the whole recording, and closes it.</summary>
    public void Close()
    {
        lock (_lock)
        {
            using Database? database = _database;
            _database = null;
            try
            {
                database?.Run("PRAGMA journal_mode = DELETE");
            }
            catch (HrvEdgeException)
            {
                // A reader still has it open, or the disk has failed. The log stays, and nothing is lost by that.
            }
        }
    }
}
