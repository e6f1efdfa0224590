using System.Diagnostics;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Writing;
using HrvEdge.Telemetry.Channels;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Cli.Live;

/// <summary>
/// The sampling thread's work: one recording. It takes a source's samples to the store and the channels, and keeps the
/// board up to date.
/// </summary>
internal sealed class LiveSession : ISampleSink
{
    // A source that is faster than life waits while this many messages are undelivered.
    private const int BacklogThatHoldsAReplay = 1000;
    private const int WavesPerPost = 4;

    private static readonly TimeSpan WavePeriod = TimeSpan.FromMilliseconds(245);

    private readonly Source _source;
    private readonly RunParts _run;
    private readonly RecordingFeed _feed;
    private readonly Recorder _recorder;
    private readonly LiveChannel[] _channels;
    private readonly LiveArrivals _arrivals;
    private readonly bool _canWait;
    private CancellationToken _stop;
    private long _lastWave = Stopwatch.GetTimestamp();
    private long _waves;
    private bool _hasStarted;

    public LiveSession(Source source, RunOptions options, RunParts run)
    {
        (_source, _run, _canWait) = (source, run, options.SourceOptions.Speed > 1);
        ChannelPlan[] plans = ChannelPlan.For(source.Channels, options.Detectors);
        _feed = new RecordingFeed(run.Device, run.Store.Outbox, source.IsSimulated, run.Time, run.IsClockSynchronised);
        _recorder = new Recorder(new RecordingHeader
        {
            Id = _feed.Id,
            Device = $"{run.Device}",
            Source = source.Description,
            IsSimulated = source.IsSimulated,
            StartUtc = _feed.Clock.Start.Utc,
            ClockSynced = _feed.Clock.Start.IsSynchronised,
            Settings = options.Settings,
            Channels = Array.ConvertAll(plans, plan => new RecordedChannel(plan.Name, plan.Info, plan.Detector)),
        });
        _arrivals = new LiveArrivals(plans, _feed);
        IBeatSink[] light = run.Panel is { } panel ? [new BeatLight(panel, () => _channels![0].Seconds)] : [];
        _channels = [.. plans.Zip(_recorder.Channels, (plan, recorder) => new LiveChannel(
            plan,
            options.Settings,
            _feed,
            options.Wave ? run.Publisher.SendLive : null,
            new BeatFanOut([recorder, .. _arrivals.SinksOf(plan), .. plan == plans[0] ? light : []])))];
        run.Board.Source = source;
        Post();
    }

    private double Seconds => _channels.Max(channel => channel.Seconds);

    public void Run(CancellationToken stop)
    {
        _stop = stop;
        _run.Note($"Recording to {_run.Store.Begin(_recorder)}");
        try
        {
            _source.Read(this, stop);
        }
        finally
        {
            Start();
            Array.ForEach(_channels, channel => channel.Finish());
            _run.Store.Flush();
            WaitForBacklog(0);
            TakeEvents();
            LookAround();
            _feed.AddEvent(Event(EventMessage.Stop, "Stopped."));
            Post();
            _recorder.Header = _recorder.Header with { IsStopped = true };
            _run.Store.Flush();
            _run.Beats += _channels.Sum(channel => channel.Beats);
            _run.Seconds += Seconds;
        }
    }

    public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        Start();
        _recorder.Channels[channel].Add(samples);
        _channels[channel].Push(firstIndex, samples);
        KeepUp();
    }

    public void OnGap(int channel, long firstIndex, long count, GapCause cause)
    {
        Start();
        if (!_canWait)
        {
            // A block of the waveform ends at a gap, and a live one should miss nothing after it.
            _channels[channel].FlushWave();
        }

        _recorder.Channels[channel].Skip(count, cause);
        _channels[channel].Skip(firstIndex, count, cause);
        KeepUp();
    }

    public void OnFinding(int channel, Finding finding)
    {
        Start();
        _channels[channel].Push(finding);
    }

    public void OnRate(int channel, long index, long microhertz)
    {
        _recorder.SetRate(channel, index, microhertz);
        _channels[channel].SetRate(index, microhertz);
    }

    public void OnNotice(string message)
    {
        Start();
        Announce(Event(EventMessage.Notice, message));
    }

    // No message is dated before the source has spoken, since only then does it know when its first sample was taken.
    private void Start()
    {
        if (!_hasStarted)
        {
            _hasStarted = true;
            _feed.Clock.Backdate(_source.LeadSeconds);
            _feed.AddEvent(Event(EventMessage.Start, $"Started: {_source.Description}."));
        }
    }

    private void KeepUp()
    {
        _run.Control.NoteProgress();
        TakeEvents();
        if (_canWait && _run.Store.IsBehind)
        {
            _run.Store.Flush();
            WaitForBacklog(BacklogThatHoldsAReplay);
        }

        if (Stopwatch.GetElapsedTime(_lastWave) < WavePeriod)
        {
            return;
        }

        // All channels at once, so that the network's threads wake once.
        _lastWave = Stopwatch.GetTimestamp();
        Array.ForEach(_channels, channel => channel.FlushWave());
        if (_waves++ % WavesPerPost == 0)
        {
            LookAround();
        }
    }

    private void TakeEvents()
    {
        while (_run.Control.TakeEvent() is { } message)
        {
            Announce(message with { TimeS = Seconds });
        }
    }

    private void LookAround()
    {
        _feed.Clock.Follow(Seconds).ForEach(Announce);
        (DateTime utc, bool? isSynchronised) = _feed.Clock.Start;
        if ((_recorder.Header.StartUtc, _recorder.Header.ClockSynced) != (utc, isSynchronised))
        {
            _recorder.Header = _recorder.Header with { StartUtc = utc, ClockSynced = isSynchronised };
        }

        // Only once the broker is back: until then the event could itself be dropped.
        if (_run.Publisher.State.IsConnected && _run.Store.Outbox.Lost - _run.LostAnnounced is > 0 and long count)
        {
            _run.LostAnnounced += count;
            string text = $"{count} messages were dropped while the broker was away.";
            Announce(Event(EventMessage.MessagesLost, text) with { Count = count });
        }

        Post();
    }

    private void WaitForBacklog(int most)
    {
        while (_canWait && _run.Store.Outbox.Backlog > most && _run.Publisher.State.Problem is null
            && !_stop.IsCancellationRequested)
        {
            _run.Control.NoteProgress();
            Thread.Sleep(2);
        }
    }

    private void Announce(EventMessage message)
    {
        _feed.AddEvent(message);
        _run.Note(message.Text);
    }

    private EventMessage Event(string type, string text) => new() { Type = type, TimeS = Seconds, Text = text };

    private void Post() => _run.Board.Post(
        new RunReading(_feed.Id, Seconds, _feed.Events, Array.ConvertAll(_channels, c => _arrivals.AddTo(c.Read()))));
}
