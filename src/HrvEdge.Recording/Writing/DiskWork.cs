using HrvEdge.Analysis;
using HrvEdge.Recording.Outbox;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Recording.Writing;

/// <summary>What the store's thread does in each turn, and what it does about a disk that fails.</summary>
internal sealed class DiskWork : IDisposable
{
    private const int LockTries = 5;
    private const int TurnsPerRetry = 5;
    private const int TurnsPerCheck = 10;
    private const int BytesPerCheck = 200_000;

    private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(5);

    private readonly string _folder;
    private readonly StoreOptions _options;
    private readonly StoredOutbox _outbox;
    private readonly Action<EventMessage> _announce;
    private readonly Pruner _pruner;
    private volatile DiskStatus _status = new(0, 0);
    private FileStream? _lock;
    private long _turns;
    private long _bytesSinceCheck;

    public DiskWork(string folder, StoreOptions options, StoredOutbox outbox, Action<EventMessage> announce)
    {
        (_folder, _options, _outbox, _announce) = (folder, options, outbox, announce);
        _pruner = new Pruner(folder, options, outbox, text => Announce(EventMessage.Pruned, text));

        // 'hrvedge recordings' takes the lock for a moment, to see whether it is free.
        for (int tries = 1; Try(() => _lock = DataFolder.TryLock(folder)) is null && _lock is null; tries++)
        {
            Thread.Sleep(tries < LockTries ? 50 : throw InUse());
        }

        Try(LoadEarlierRecordings);
        Try(Measure);
    }

    public DiskStatus Status => _status;

    public void Turn(bool isLast)
    {
        IReadOnlyList<StoredRecording> recordings = _outbox.Recordings;
        StoredRecording[] current = [.. recordings.Where(recording => recording.Recorder is not null)];
        bool mayWrite = _status.Problem is null || _turns % TurnsPerRetry == 0 || isLast;
        if (mayWrite && current.Length > 0)
        {
            Report(Try(() => Array.ForEach(current, Commit)));
        }

        if (_status.Problem is not null)
        {
            Array.ForEach(current, recording => recording.Outbox.Ledger.Release(savedId: null));
        }

        if (_outbox.Backlog > 0)
        {
            _outbox.AnnounceReleased();
        }

        if (_turns++ % TurnsPerCheck == 0 || _bytesSinceCheck >= BytesPerCheck || _pruner.IsBehind)
        {
            _bytesSinceCheck = 0;
            Try(() => KeepWithinRoom(recordings));
        }

        foreach (StoredRecording earlier in recordings.Where(recording => recording.Recorder is null))
        {
            // Should this fail, the worst that follows is that some messages are delivered twice.
            if (mayWrite && _lock is not null && earlier.Outbox.Ledger.HasChanges)
            {
                Try(earlier.Commit);
            }
            else if (earlier.File.Idle > LongestIdle)
            {
                earlier.File.Close();
            }
        }
    }

    public void Dispose()
    {
        foreach (StoredRecording recording in _outbox.Recordings)
        {
            recording.File.Close();
        }

        _lock?.Dispose();
    }

    /// <summary>Gives what went wrong, if the disk failed.</summary>
    private static string? Try(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception fault) when (fault is HrvEdgeException or IOException or UnauthorizedAccessException)
        {
            return fault.Message.TrimEnd('.') + ".";
        }
    }

    private void LoadEarlierRecordings()
    {
        List<StoredRecording> earlier = [];
        foreach (string path in DataFolder.Recordings(_folder))
        {
            if (Try(() => earlier.Add(StoredRecording.Load(path))) is { } problem)
            {
                Announce(EventMessage.Notice, $"{problem} It is left as it is.");
            }
        }

        earlier.OrderBy(recording => recording.Number).ToList().ForEach(_outbox.Append);
    }

    private void Commit(StoredRecording recording)
    {
        if (_lock is null || (_status.Problem is not null && !File.Exists(_lock.Name)))
        {
            _lock?.Dispose();
            _lock = null;
            _lock = DataFolder.TryLock(_folder) ?? throw InUse();
        }

        _bytesSinceCheck += recording.Recorder!.UnsavedBytes + (100 * recording.Outbox.Ledger.Unreleased);
        recording.Commit();
    }

    private void KeepWithinRoom(IReadOnlyList<StoredRecording> recordings)
    {
        foreach (StoredRecording deleted in recordings.Where(r => r.Recorder is null && !File.Exists(r.File.Path)))
        {
            deleted.File.Close();
            _outbox.Remove(deleted);
        }

        Measure();
        if (_lock is not null)
        {
            _pruner.Prune(_status.FreeBytes);
        }
    }

    private void Measure() => _status = _status with
    {
        UsedBytes = DataFolder.BytesIn(_folder),
        FreeBytes = _options.FreeBytes(_folder),
    };

    private void Report(string? problem)
    {
        if (problem is not null && _status.Problem is null)
        {
            Announce(EventMessage.DiskFault, $"Nothing is being recorded. {problem} Publishing goes on.");
        }
        else if (problem is null && _status.Problem is not null)
        {
            Announce(EventMessage.DiskOk, "The disk can be written again, and recording goes on.");
        }

        _status = problem == _status.Problem ? _status : _status with { Problem = problem };
    }

    private void Announce(string type, string text) =>
        _announce(new EventMessage { Type = type, TimeS = 0, Text = text });

    private HrvEdgeException InUse() => new(
        $"Another hrvedge is recording to '{_folder}'; stop it, or give this one its own --data-dir.");
}
