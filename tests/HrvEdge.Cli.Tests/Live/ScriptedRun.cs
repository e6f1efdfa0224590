using HrvEdge.Analysis.Signals;
using HrvEdge.Cli.Live;
using HrvEdge.Core;
using HrvEdge.Devices;
using HrvEdge.Devices.Simulation;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Live;

/// <summary>One recording of an ECG that a test plays by hand, with a store and a Mosquitto of its own.</summary>
internal sealed class ScriptedRun : IDisposable
{
    public const int Hertz = 250;

    private readonly Mosquitto _broker = new();
    private readonly TempFolder _folder = new();

    public ScriptedRun() => Options = new RunOptions { Store = new StoreOptions { Folder = _folder.PathOf("data") } };

    public static int[] HalfMinute { get; } = new SimulatedHeart(new HeartOptions()).Samples(SignalKind.Ecg, Hertz, 30);

    public RunOptions Options { get; set; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public bool HasSamples { get; init; } = true;

    public double LeadSeconds { get; init; }

    public bool? IsClockSynchronised { get; set; }

    public RunParts Parts { get; private set; } = null!;

    public string File => Assert.Single(DataFolder.Recordings(Options.Store.Folder!));

    /// <summary>The broker is away until the script has ended.</summary>
    public async Task<(MosquittoSub Subscriber, StatusMessage Status)> RunAsync(Action<ISampleSink> script)
    {
        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        var device = DeviceId.Parse("test");
        using var source = new ScriptedSource(HasSamples, LeadSeconds);
        using var control = new RunControl();
        using var store = new Store(Options.Store, device, control.Announce);
        var board = new StatusBoard(source, Options, store, control);
        await using var publisher =
            new Publisher(BrokerAddress.Loopback(_broker.Port), device, store.Outbox, board.Status);
        Parts = new RunParts(device, store, publisher, board, control, _ => { })
        {
            Time = Time,
            IsClockSynchronised = () => IsClockSynchronised,
        };
        var session = new LiveSession(source, Options, Parts);
        source.Script = sink =>
        {
            script(sink);
            store.Flush();
            publisher.Start();
            Wait.Until(() => store.Outbox.Backlog == 0 && publisher.State.IsConnected).Wait();
        };
        await InProcess.RunAsync(() => session.Run(CancellationToken.None));
        StatusMessage status = board.Status();
        await publisher.FinishAsync(TestContext.Current.CancellationToken);
        await subscriber.StatusAsync("stopped");
        return (subscriber, status);
    }

    public void Dispose()
    {
        _broker.Dispose();
        _folder.Dispose();
    }

    private sealed class ScriptedSource(bool hasSamples, double leadSeconds) : Source(new SourceOptions())
    {
        public Action<ISampleSink>? Script { get; set; }

        public override IReadOnlyList<ChannelInfo> Channels { get; } =
            [new ChannelInfo("lead", SignalKind.Ecg, Hertz) { HasSamples = hasSamples }];

        public override string Description => "script";

        public override double LeadSeconds => leadSeconds;

        protected override void Produce(ISampleSink sink, CancellationToken cancellation) => Script!(sink);
    }
}
