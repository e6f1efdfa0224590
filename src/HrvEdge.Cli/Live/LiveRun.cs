using HrvEdge.Analysis;
using HrvEdge.Cli.Live.Display;
using HrvEdge.Devices;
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
        using Source source = Sources.Open(options.Source, options.SourceOptions);
        if (!source.IsSimulated && source is not ReplaySource)
        {
            // A sensor keeps its own pace, and must never be made to wait.
            options = options with { SourceOptions = options.SourceOptions with { Speed = 1 } };
        }

        using var signals = new StopSignals();
        DeviceId device = options.Device ?? DefaultDevice(source);
        var outbox = new MemoryOutbox();
        IBroker broker = options.Mqtt.CreateBroker();

        var board = new StatusBoard(source, options, outbox);
        var publisher = new Publisher(broker, device, outbox, board.Status, options: options.Mqtt.Publishing);
        var reporter = new Reporter(terminal, board, publisher, device);
        var feed = new RecordingFeed(device, outbox, source.IsSimulated, TimeProvider.System);
        var control = new RunControl();
        var session = new LiveSession(source, options, feed, outbox, publisher, board, reporter.Note, control);

        using ServiceNotifier? service = ServiceNotifier.Start(() => control.SinceProgress);
        publisher.StateChanged += link => service?.Show(link.Problem ?? $"Publishing to {publisher.Address}.");
        publisher.Obey(options.Mqtt.RemoteCommands ? new(control.Mark, control.Resume, control.Pause) : null);
        reporter.Start();
        publisher.Start();
        try
        {
            session.Run(signals.Stop);
        }
        finally
        {
            DeliverAsync(publisher, broker as EmbeddedBroker, signals.Abandon).GetAwaiter().GetResult();
            reporter.Finish(session.Beats, outbox.Backlog + outbox.Lost);
        }
    }

    // A simulation never takes the host's name unasked, so that its numbers cannot mix with a person's.
    private static DeviceId DefaultDevice(Source source) =>
        DeviceId.TryParse(source.IsSimulated ? "simulated" : Environment.MachineName)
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
}
