using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Links;

/// <summary>
/// Reads a device that streams frames over a link. If the link breaks, falls silent or repeats one value, the time is
/// kept as a gap and the link is opened again, for as long as it takes.
/// </summary>
internal sealed class FramedSource : Source
{
    private const double SilenceSeconds = 3;
    private const double PollSeconds = 0.04;
    private const double LongestBatchSeconds = 0.5;

    // A stuck value may be only an electrode that is off, so the device is heard between ever rarer restarts.
    private const double LongestPatienceSeconds = 60;

    // So much twice running is a backlog, or an emulator that runs faster than life: look often for a while.
    private const int BacklogBytes = 2048;
    private const double BacklogSeconds = 0.1;
    private const double BacklogPollSeconds = 0.001;

    private readonly IFramedDevice _device;
    private readonly LinkAddress _address;
    private readonly int[] _places;
    private readonly StuckWatch _stuck;
    private Connection? _connection;
    private double _patienceSeconds;
    private bool _isDown;

    public FramedSource(IFramedDevice device, LinkAddress address, SourceOptions options)
        : base(options)
    {
        (_device, _address) = (device, address);
        try
        {
            Connect(CancellationToken.None);
        }
        catch (HrvEdgeException)
        {
            Disconnect();
            throw;
        }

        Channels = [.. device.Channels.Select(channel => channel.Info)];
        _places = [.. device.Channels.Select(channel => channel.Place)];
        _stuck = new StuckWatch(_places, Channels[0].Hertz);
    }

    public override IReadOnlyList<ChannelInfo> Channels { get; }

    public override string Description => $"{_device.Name} on {_address.Name}";

    public override void Dispose()
    {
        Disconnect();
        base.Dispose();
    }

    protected override void Produce(ISampleSink sink, CancellationToken cancellation)
    {
        SampleRows rows = TimeRows(_places, sink);
        var timeline = new FrameTimeline(
            rows, _stuck, Channels[0].Hertz, _device.SequencePeriod, Origin ?? Options.Clock.Seconds);
        if (Origin is not null && !Channels[0].HasSamples)
        {
            timeline.Interrupt(Options.Clock.Seconds);
        }

        var backoff = new Backoff(Options.Clock);
        while (!cancellation.IsCancellationRequested)
        {
            string? fault = null;
            try
            {
                Stream(timeline, backoff, sink, cancellation);
            }
            catch (LinkException e)
            {
                fault = e.Message;
            }

            Disconnect();
            timeline.Release();
            if (fault is not null && !_isDown && !cancellation.IsCancellationRequested)
            {
                _isDown = true;
                sink.OnNotice($"{fault} Reconnecting; the time until then is kept as a gap.");
            }

            backoff.Wait(timeline.Interrupt, cancellation);
        }

        rows.Finish();
    }

    private void Stream(FrameTimeline timeline, Backoff backoff, ISampleSink sink, CancellationToken cancellation)
    {
        SourceClock clock = Options.Clock;
        if (Origin is not null)
        {
            // What was measured before the shared axis began has no place on it, and some of it is still to come.
            _connection?.Pause(LongestBatchSeconds);
            _connection?.Discard();
        }

        Connection connection = _connection ?? Connect(cancellation);
        IFrameReader reader = _device.Start(connection, timeline, sink);
        double lastFrame = clock.Seconds, lastChange = lastFrame, hurryUntil = 0;
        for (bool wasFull = false; !cancellation.IsCancellationRequested;)
        {
            // Taken before the read, so that a pause of this process does not count as the device's silence.
            double asked = clock.Seconds;
            int count = connection.Receive();
            ReadOnlySpan<byte> rest = connection.Unread;
            if (reader.Read(ref rest) > 0)
            {
                timeline.Arrived(lastFrame = clock.Seconds);
                backoff.Reset();
                lastChange = _stuck.IsStuck ? lastChange : lastFrame;
                Review(lastFrame - lastChange, sink);
            }
            else if (asked - lastFrame > SilenceSeconds)
            {
                throw new LinkException($"The {Description} has sent no valid frame for {SilenceSeconds} s.");
            }

            connection.Keep(rest.Length);
            bool isFull = count >= BacklogBytes;
            hurryUntil = isFull && (wasFull || asked < hurryUntil) ? asked + BacklogSeconds : hurryUntil;
            wasFull = isFull;
            clock.Wait(asked < hurryUntil ? BacklogPollSeconds : PollSeconds, cancellation);
        }
    }

    private void Review(double stuckSeconds, ISampleSink sink)
    {
        if (_stuck.IsStuck && stuckSeconds >= _patienceSeconds)
        {
            _patienceSeconds = Math.Clamp(2 * _patienceSeconds, StuckWatch.Seconds, LongestPatienceSeconds);
            throw new LinkException(
                $"The {Description} has sent one value for {StuckWatch.Seconds} s; check the sensor and its cable.");
        }

        if (!_stuck.IsStuck && _isDown)
        {
            (_isDown, _patienceSeconds) = (false, 0);
            sink.OnNotice($"The {Description} is back.");
        }
    }

    private Connection Connect(CancellationToken cancellation)
    {
        _connection = new Connection(Options.OpenLink(_address), Options.Clock, cancellation);
        _device.Greet(_connection);
        return _connection;
    }

    private void Disconnect()
    {
        using Connection? connection = _connection;
        _connection = null;
        try
        {
            if (connection is not null)
            {
                _device.Stop(connection);
            }
        }
        catch (LinkException)
        {
            // The next greeting stops a device that this could not reach.
        }
    }
}
