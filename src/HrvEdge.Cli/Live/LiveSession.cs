using System.Diagnostics;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Cli.Live;

/// <summary>
/// The sampling thread's work: takes a source's samples to its channels, and keeps the board up to date.
/// </summary>
internal sealed class LiveSession : ISampleSink
{
    // A source that is faster than life waits while this many messages are undelivered.
    private const int BacklogThatHoldsAReplay = 1000;
    private const int WavesPerPost = 4;

    private static readonly TimeSpan WavePeriod = TimeSpan.FromMilliseconds(245);

    private readonly Source _source;
    private readonly RecordingFeed _feed;
    private readonly IOutbox _outbox;
    private readonly Publisher _publisher;
    private readonly StatusBoard _board;
    private readonly Action<string> _note;
    private readonly RunControl _control;
    private readonly LiveChannel[] _channels;
    private readonly bool _canWait;
    private CancellationToken _stop;
    private long _lastWave = Stopwatch.GetTimestamp();
    private long _waves;
    private long _lostAnnounced;

    public LiveSession(
        Source source,
        RunOptions options,
        RecordingFeed feed,
        IOutbox outbox,
        Publisher publisher,
        StatusBoard board,
        Action<string> note,
        RunControl control)
    {
        _control = control;
        (_source, _feed, _outbox, _publisher, _board, _note) = (source, feed, outbox, publisher, board, note);
        _canWait = options.SourceOptions.Speed > 1;
        _channels = [.. ChannelPlan.For(source.Channels, options.Detectors)
            .Select(plan => new LiveChannel(plan, options.Settings, feed, options.Wave ? publisher : null))];
        Post();
    }

    public long Beats => _channels.Sum(channel => channel.Beats);

    private double Seconds => _channels.Max(channel => channel.Seconds);

    public void Run(CancellationToken stop)
    {
        _stop = stop;
        _feed.AddEvent(Event(EventMessage.Start, $"Started: {_source.Description}."));
        try
        {
            _source.Read(this, stop);
        }
        finally
        {
            Array.ForEach(_channels, channel => channel.Finish());
            WaitForBacklog(0);
            AnnounceLoss();
            _feed.AddEvent(Event(EventMessage.Stop, "Stopped."));
            Post();
        }
    }

    public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        _channels[channel].Push(firstIndex, samples);
        KeepUp();
    }

    public void OnGap(int channel, long firstIndex, long count, GapCause cause)
    {
        if (!_canWait)
        {
            // A block of the waveform ends at a gap, and a live one should miss nothing after it.
            _channels[channel].FlushWave();
        }

        _channels[channel].Skip(firstIndex, count, cause);
        KeepUp();
    }

    public void OnFinding(int channel, Finding finding) => _channels[channel].Push(finding);

    public void OnRate(int channel, long index, long microhertz) => _channels[channel].SetRate(index, microhertz);

    public void OnNotice(string message) => Announce(Event(EventMessage.Notice, message));

    private void KeepUp()
    {
        _control.NoteProgress();
        while (_control.TakeEvent() is { } message)
        {
            Announce(message with { TimeS = Seconds });
        }

        WaitForBacklog(BacklogThatHoldsAReplay);
        if (Stopwatch.GetElapsedTime(_lastWave) < WavePeriod)
        {
            return;
        }

        // All channels at once, so that the network's threads wake once.
        _lastWave = Stopwatch.GetTimestamp();
        Array.ForEach(_channels, channel => channel.FlushWave());
        if (_waves++ % WavesPerPost == 0)
        {
            if (_feed.Clock.FollowStep() is { TotalSeconds: double step })
            {
                string text = $"The system clock was moved by {step:F1} s; intervals are unaffected.";
                Announce(Event(EventMessage.ClockStep, text) with { StepS = Math.Round(step, 3) });
            }

            AnnounceLoss();
            Post();
        }
    }

    private void WaitForBacklog(int most)
    {
        while (_canWait && _outbox.Backlog > most && _publisher.State.Problem is null && !_stop.IsCancellationRequested)
        {
            Thread.Sleep(2);
        }
    }

    // Only once the broker is back: until then the event could itself be dropped.
    private void AnnounceLoss()
    {
        if (_publisher.State.IsConnected && _outbox.Lost - _lostAnnounced is > 0 and long count)
        {
            _lostAnnounced += count;
            Announce(Event(EventMessage.MessagesLost, $"{count} messages were dropped while the broker was away.")
                with
            { Count = count });
        }
    }

    private void Announce(EventMessage message)
    {
        _feed.AddEvent(message);
        _note(message.Text);
    }

    private EventMessage Event(string type, string text) => new() { Type = type, TimeS = Seconds, Text = text };

    private void Post() => _board.Post(new RunReading(_feed.Id, Seconds, Array.ConvertAll(_channels, c => c.Read())));
}
