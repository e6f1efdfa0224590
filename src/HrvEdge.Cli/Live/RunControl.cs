using System.Diagnostics;
using System.Threading.Channels;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Cli.Live;

/// <summary>
/// How other threads reach the sampling thread. Any thread may call it, and only that one ever waits.
/// </summary>
internal sealed class RunControl : IDisposable
{
    private const int MostWaitingEvents = 1024;

    private readonly Lock _lock = new();
    private readonly Channel<EventMessage> _events = Channel.CreateBounded<EventMessage>(MostWaitingEvents);
    private readonly AutoResetEvent _resumed = new(false);
    private volatile CancellationTokenSource _pause = new();
    private long _progress = Stopwatch.GetTimestamp();

    public bool IsPaused => _pause.IsCancellationRequested;

    /// <summary>The next pause cancels it.</summary>
    public CancellationToken Pausing => _pause.Token;

    /// <summary>Since the sampling thread last heard from the source; zero during a pause.</summary>
    public TimeSpan SinceProgress => IsPaused ? TimeSpan.Zero : Stopwatch.GetElapsedTime(Volatile.Read(ref _progress));

    /// <summary>Puts a marker in the recording. False if that is paused.</summary>
    public bool Mark(string text) =>
        !IsPaused && _events.Writer.TryWrite(new EventMessage { Type = EventMessage.Marker, TimeS = 0, Text = text });

    /// <summary>Has the sampling thread date an event and add it to the recording.</summary>
    public void Announce(EventMessage message) => _events.Writer.TryWrite(message);

    /// <summary>Ends the recording and closes the source. The process stays, and goes on delivering.</summary>
    public void Pause()
    {
        lock (_lock)
        {
            _pause.Cancel();
        }
    }

    /// <summary>After a pause, opens the source again for a new recording.</summary>
    public void Resume()
    {
        lock (_lock)
        {
            NoteProgress();
            _pause = IsPaused ? new CancellationTokenSource() : _pause;
            _resumed.Set();
        }
    }

    public void NoteProgress() => Volatile.Write(ref _progress, Stopwatch.GetTimestamp());

    public EventMessage? TakeEvent() => _events.Reader.TryRead(out EventMessage? message) ? message : null;

    /// <summary>
    /// Waits out a pause, and gives the token that the next one cancels. False if the run was stopped.
    /// </summary>
    public bool AwaitResumption(CancellationToken stop, out CancellationToken pause)
    {
        while ((pause = Pausing).IsCancellationRequested && !stop.IsCancellationRequested)
        {
            WaitHandle.WaitAny([_resumed, stop.WaitHandle]);
        }

        return !stop.IsCancellationRequested;
    }

    public void Dispose()
    {
        _resumed.Dispose();
        _pause.Dispose();
    }
}
