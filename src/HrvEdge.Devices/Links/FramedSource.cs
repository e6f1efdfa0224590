using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Links;

/// <summary>
/// Reads a device that streams frames over a link. If the link breaks or falls silent, the time is kept as a gap and
/// the link is opened again, for as long as it takes.
/// </summary>
internal sealed class FramedSource : Source
{
    private const double SilenceSeconds = 3;
    private const double PollSeconds = 0.04;

    // So much at once is a backlog, or an emulator that runs faster than life: look often for a while.
    private const int BacklogBytes = 1024;
    private const double BacklogSeconds = 0.1;
    private const double BacklogPollSeconds = 0.001;

    private readonly IFramedDevice _device;
    private readonly string _port;
    private IByteLink? _link;

    public FramedSource(IFramedDevice device, string port, SourceOptions options)
        : base(options)
    {
        _device = device;
        _port = port;
        Channels = [.. device.Channels.Select(channel => channel.Info)];
        try
        {
            Connect(CancellationToken.None);
        }
        catch (IOException e)
        {
            Disconnect();
            throw new HrvEdgeException(e.Message, e);
        }
    }

    public override IReadOnlyList<ChannelInfo> Channels { get; }

    public override string Description => $"{_device.Name} on {_port}";

    public override void Dispose()
    {
        Disconnect();
        base.Dispose();
    }

    protected override void Produce(ISampleSink sink, CancellationToken cancellation)
    {
        SourceClock clock = Options.Clock;
        SampleRows rows = TimeRows([.. _device.Channels.Select(channel => channel.Place)], sink);
        var timeline = new FrameTimeline(rows, Channels[0].Rate.Hertz, _device.Format.SequencePeriod, clock.Seconds);
        var backoff = new Backoff(clock);
        bool isDown = false;
        while (!cancellation.IsCancellationRequested)
        {
            string? fault = Stream(new FrameLock(_device.Format, timeline.Add), OnFrames, cancellation);
            Disconnect();
            timeline.Release();
            if (fault is not null && !isDown && !cancellation.IsCancellationRequested)
            {
                isDown = true;
                sink.OnNotice($"{fault} Reconnecting; the time until then is kept as a gap.");
            }

            backoff.Wait(timeline.Interrupt, cancellation);
        }

        rows.Finish();

        void OnFrames(double seconds)
        {
            timeline.Arrived(seconds);
            if (isDown)
            {
                isDown = false;
                backoff.Reset();
                sink.OnNotice($"The {Description} is back.");
            }
        }
    }

    /// <summary>Streams until cancelled, or returns what went wrong. The sink's own failures are not caught.</summary>
    private string? Stream(FrameLock frames, Action<double> onFrames, CancellationToken cancellation)
    {
        SourceClock clock = Options.Clock;
        IByteLink link;
        try
        {
            link = _link ?? Connect(cancellation);
            _device.Start(link);
        }
        catch (IOException e)
        {
            return e.Message;
        }

        double lastFrame = clock.Seconds, hurryUntil = 0;
        while (!cancellation.IsCancellationRequested)
        {
            // Taken before the read, so that a pause of this process does not count as the device's silence.
            double asked = clock.Seconds;
            int count;
            try
            {
                count = link.Read(frames.Space);
            }
            catch (IOException e)
            {
                return e.Message;
            }

            if (frames.Advance(count) > 0)
            {
                onFrames(lastFrame = clock.Seconds);
            }
            else if (asked - lastFrame > SilenceSeconds)
            {
                return $"The {Description} has sent no valid frame for {SilenceSeconds} s.";
            }

            hurryUntil = count >= BacklogBytes ? asked + BacklogSeconds : hurryUntil;
            clock.Wait(asked < hurryUntil ? BacklogPollSeconds : PollSeconds, cancellation);
        }

        return null;
    }

    private IByteLink Connect(CancellationToken cancellation)
    {
        _link = Options.OpenLink(_port);
        _device.Greet(_link, cancellation);
        return _link;
    }

    private void Disconnect()
    {
        using IByteLink? link = _link;
        _link = null;
        try
        {
            if (link is not null)
            {
                _device.Stop(link);
            }
        }
        catch (IOException)
        {
            // The next greeting stops a device that this could not reach.
        }
    }
}
