using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Gpio;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.Sampling;

/// <summary>
/// Reads a chip on a thread that does nothing else. After any fault the time is kept as a gap, and the chip is set up
/// afresh: at once, and then at growing intervals for as long as it takes.
/// </summary>
internal sealed class ChipSource : Source
{
    // A chip counts as back when it has worked for this long.
    private const double ProofSeconds = 2;

    private readonly ChipPlan _plan;
    private readonly Pins _pins;
    private readonly ReadyEdges? _edges;
    private IChip? _chip;
    private volatile SamplingMeter? _meter;

    public ChipSource(ChipPlan plan, SourceOptions options)
        : base(options)
    {
        (_plan, _pins) = (plan, new Pins(options.OpenGpio));
        try
        {
            _chip = plan.Connect();
            Identity = _chip.Identity;
            Array.ForEach(plan.LeadOffPins, pin => _pins.OpenInput(pin.Number));
            if (plan.ReadyPin is int ready)
            {
                _edges = new ReadyEdges(_pins, ready, options.Clock);
                _ = new ReadyPacer((IConverter)_chip, _edges, plan, options.Clock).Lock(CancellationToken.None);
            }
        }
        catch (Exception e) when (e is IOException or HrvEdgeException)
        {
            Dispose();
            throw e as HrvEdgeException ?? new HrvEdgeException($"{Failure(e)}; check its supply and wiring.", e);
        }
    }

    public override IReadOnlyList<ChannelInfo> Channels => _plan.Channels;

    public override string Description => _plan.Description;

    public override string Identity { get; }

    public override SamplingHealth? Health => _meter?.Health ?? base.Health;

    public override void Dispose()
    {
        Disconnect();
        _pins.Dispose();
        base.Dispose();
    }

    public override void Read(ISampleSink sink, CancellationToken cancellation) =>
        Relay.Run([(0, base.Read)], sink, cancellation);

    protected override void Produce(ISampleSink sink, CancellationToken cancellation)
    {
        SourceClock clock = Options.Clock;
        int[] places = [.. Enumerable.Range(0, Channels.Count)];
        SampleRows plain = _plan.HasOwnClock ? TimeRows(places, sink) : new SampleRows(places, sink);
        var rows = new ChipRows(_plan, plain, _pins, sink.OnNotice, Origin ?? clock.Seconds);
        var backoff = new Backoff(clock);
        bool isDown = false;
        _meter = _plan.HasOwnClock ? null : new SamplingMeter(clock.Seconds);
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                Action<ChipRows, CancellationToken> step = Pacer(_chip ??= _plan.Connect());
                for (double proven = clock.Seconds + ProofSeconds; !cancellation.IsCancellationRequested;)
                {
                    step(rows, cancellation);
                    if (isDown && rows.LastSeconds > proven)
                    {
                        isDown = false;
                        backoff.Reset();
                        sink.OnNotice($"The {Description} is back.");
                    }

                    if (rows.IsDueForRestart(clock.Seconds))
                    {
                        Disconnect();
                        rows.Break(clock.Seconds);
                        break;
                    }
                }
            }
            catch (Exception e) when (e is IOException or HrvEdgeException)
            {
                Disconnect();
                rows.Break(clock.Seconds);
                if (isDown)
                {
                    backoff.Wait(rows.Break, cancellation);
                }
                else
                {
                    isDown = true;
                    sink.OnNotice($"{Failure(e)}. Trying again; the time until it is back is kept as a gap.");
                }
            }
        }

        plain.Finish();
    }

    private Action<ChipRows, CancellationToken> Pacer(IChip chip) => chip switch
    {
        IBufferedChip buffered => buffered.Drain,
        _ when _edges is not null => new ReadyPacer((IConverter)chip, _edges, _plan, Options.Clock).Step,
        _ => new HostPacer((IConverter)chip, _meter!, _plan, Options.Clock).Step,
    };

    private string Failure(Exception e) => $"The {Description} cannot be read ({e.Message.TrimEnd('.')})";

    private void Disconnect()
    {
        try
        {
            _chip?.Dispose();
        }
        catch (IOException)
        {
            // A chip that cannot be reached cannot be put to rest either.
        }

        _chip = null;
    }
}
