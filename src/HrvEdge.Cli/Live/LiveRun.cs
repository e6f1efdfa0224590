using HrvEdge.Analysis;
using HrvEdge.Cli.Live.Display;
using HrvEdge.Devices;
using HrvEdge.Devices.Gpio;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Cli.Live;

/// <summary>
/// Wires up <c>hrvedge run</c>. Sampling has the calling thread to itself; the network and the terminal are served from
/// others, so that neither can hold it up.
/// </summary>
internal static class LiveRun
{
    private static readonly TimeSpan FinalDelivery = TimeSpan.FromSeconds(10);

    public static void Execute(RunOptions options, Terminal terminal)
    {
        Pins.RefuseShared(options.Pins);
        using var sources = new SourceHolder(options);
        Source source = sources.Open();
        options = Suited(options, source);
        DeviceId device = options.Device ?? DefaultDevice(source.IsSimulated, hasSensor: !source.FollowsSpeed);
        IBroker broker = options.Mqtt.CreateBroker();
        using var control = new RunControl();
        using Panel? panel = (options.Led ?? options.Button) is null
            ? null
            : new Panel(options.Led, options.Button, () => control.Mark("button"), options.SourceOptions);
        using var signals = new StopSignals();
        using var store = new Store(options.Store, device, control.Announce);

        var board = new StatusBoard(source, options, store, control);
        var publisher = new Publisher(broker, device, store.Outbox, board.Status, options: options.Mqtt.Publishing);
        var reporter = new Reporter(terminal, board, publisher, device);
        var parts = new RunParts(device, store, publisher, board, control, reporter.Note) { Panel = panel };
        var session = new LiveSession(source, options, parts);

        using ServiceNotifier? service = ServiceNotifier.Start(() => control.SinceProgress);
        publisher.StateChanged += link => service?.Show(link.Problem ?? $"Publishing to {publisher.Address}.");
        publisher.Obey(options.Mqtt.RemoteCommands ? new(control.Mark, control.Resume, control.Pause) : null);
        reporter.Start();
        publisher.Start();
        try
        {
            Record(session, sources, options, parts, signals.Stop);
        }
        finally
        {
            DeliverAsync(publisher, broker as EmbeddedBroker, signals.Abandon).GetAwaiter().GetResult();
            reporter.Finish(parts.Seconds, parts.Beats);
        }
    }

    private static RunOptions Suited(RunOptions options, Source source) => source switch
    {
        ReplaySource { Run: { } run } replay => options with
        {
            Settings = options.SettingsFor(run),
            Detectors = options.Detectors is [] ? replay.Detectors : options.Detectors,
        },
        { FollowsSpeed: true } => options,

        // A sensor keeps its own pace, and must never be made to wait.
        _ => options with { SourceOptions = options.SourceOptions with { Speed = 1 } },
    };

    /// <summary>Makes one recording, and one more after each pause, during which the source is closed.</summary>
    private static void Record(
        LiveSession? session, SourceHolder sources, RunOptions options, RunParts parts, CancellationToken stop)
    {
        CancellationToken pause = parts.Control.Pausing;
        while (true)
        {
            using (var end = CancellationTokenSource.CreateLinkedTokenSource(stop, pause))
            {
                session?.Run(end.Token);
            }

            sources.Dispose();
            if (!pause.IsCancellationRequested || !parts.Control.AwaitResumption(stop, out pause))
            {
                return;
            }

            try
            {
                session = new LiveSession(sources.Open(), options, parts);
            }
            catch (Exception fault) when (fault is HrvEdgeException or IOException or UnauthorizedAccessException)
            {
                parts.Note($"{fault.Message} The recording stays paused.");
                parts.Control.Pause();
                session = null;
            }
        }
    }

    // Only a sensor takes the host's name unasked, so that a trial shares neither its topics nor its outbox.
    internal static DeviceId DefaultDevice(bool isSimulated, bool hasSensor) =>
        DeviceId.TryParse(isSimulated ? "simulated" : hasSensor ? Environment.MachineName : "replay")
        ?? throw new UsageException("This machine's name cannot be used in topics; name the device with --device-id.");

    private static async Task DeliverAsync(Publisher publisher, EmbeddedBroker? embedded, CancellationToken abandon)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(abandon);
        limit.CancelAfter(FinalDelivery);
        await publisher.FinishAsync(limit.Token);
        if (embedded is not null)
        {
            await embedded.DrainAsync(limit.Token);
            await embedded.DisposeAsync();
        }
    }

    /// <summary>Closes each source that it opens, once.</summary>
    private sealed class SourceHolder(RunOptions options) : IDisposable
    {
        private Source? _open;

        public Source Open() => _open = Sources.Open(options.Source, options.SourceOptions);

        public void Dispose() => Interlocked.Exchange(ref _open, null)?.Dispose();
    }
}
