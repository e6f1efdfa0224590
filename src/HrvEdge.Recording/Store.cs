using System.Diagnostics;
using HrvEdge.Analysis;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Outbox;
using HrvEdge.Recording.Writing;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Recording;

/// <summary>
/// A folder of recordings that is also the outbox. A thread of its own does all the writing, so that neither a slow nor
/// a failed disk can hold up sampling.
/// </summary>
internal sealed class Store : IDisposable
{
    private const int MessagesInAFastBatch = 256;
    private const int BytesInAFastBatch = 256_000;

    // A message that comes between the two sets the commit off, so that one channel's beats seldom wait at all.
    private static readonly TimeSpan SoonestCommit = TimeSpan.FromSeconds(0.75);
    private static readonly TimeSpan LatestCommit = TimeSpan.FromSeconds(1.2);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    private readonly StoreOptions _options;
    private readonly DiskWork _disk;
    private readonly Thread _thread;

    // Monitor, because the lighter primitives spin before they sleep.
    private readonly object _signal = new();
    private long _turnStarted = Stopwatch.GetTimestamp();
    private long _asked;
    private long _served;
    private bool _isClosing;

    /// <summary>
    /// Makes the folder if it is absent; if that cannot be done, the store says so and works from memory.
    /// <paramref name="announce"/> gets events about the disk, which have no time yet, on any thread.
    /// </summary>
    /// <exception cref="HrvEdgeException">Another process has the folder.</exception>
    public Store(StoreOptions options, DeviceId device, Action<EventMessage> announce)
    {
        _options = options;
        Folder = options.FolderFor(device);
        Outbox = new StoredOutbox(OnAdded);
        _disk = new DiskWork(Folder, options, Outbox, announce);
        _thread = new Thread(Work) { IsBackground = true, Name = "store" };
        _thread.Start();
    }

    public string Folder { get; }

    public StoredOutbox Outbox { get; }

    public DiskStatus Status => _disk.Status;

    /// <summary>Whether a source that is faster than life should call <see cref="Flush"/>.</summary>
    public bool IsBehind => Outbox.Recordings is [.., var newest]
        && (newest.Outbox.Ledger.Unreleased >= MessagesInAFastBatch
            || (Status.Problem is null && newest.Recorder?.UnsavedBytes >= BytesInAFastBatch));

    /// <summary>Starts a recording, to which the outbox's new messages belong. Gives the path of its file.</summary>
    public string Begin(Recorder recorder)
    {
        string path = Path.Combine(Folder, recorder.Header.Id + Schema.Extension);
        recorder.Header = recorder.Header with { Number = (Outbox.Recordings is [.., var last] ? last.Number : 0) + 1 };
        Outbox.Append(StoredRecording.Begin(path, recorder, _options.MostHeldBytes));
        Ask();
        return path;
    }

    /// <summary>Waits until all that was added has been committed, or refused by the disk.</summary>
    public void Flush()
    {
        lock (_signal)
        {
            for (long turn = Ask(); _served < turn && Monitor.Wait(_signal, LongestWait);)
            {
            }
        }
    }

    /// <summary>Commits what is left, the newest acknowledgements too, and frees the folder.</summary>
    public void Dispose()
    {
        lock (_signal)
        {
            _isClosing = true;
            Ask();
        }

        if (_thread.Join(LongestWait))
        {
            _disk.Dispose();
        }
    }

    private void OnAdded()
    {
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref _turnStarted)) >= SoonestCommit)
        {
            Ask();
        }
    }

    private long Ask()
    {
        lock (_signal)
        {
            Monitor.PulseAll(_signal);
            return ++_asked;
        }
    }

    private void Work()
    {
        for (bool isLast = false; !isLast;)
        {
            long turn;
            lock (_signal)
            {
                if (_asked == _served && LatestCommit - Stopwatch.GetElapsedTime(_turnStarted) is { Ticks: > 0 } left)
                {
                    Monitor.Wait(_signal, left);
                }

                (turn, isLast, _turnStarted) = (_asked, _isClosing, Stopwatch.GetTimestamp());
            }

            _disk.Turn(isLast);
            lock (_signal)
            {
                _served = turn;
                Monitor.PulseAll(_signal);
            }
        }
    }
}
