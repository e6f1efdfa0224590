using System.Buffers;
using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;
using HrvEdge.Telemetry.Channels;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;
using UnitsNet;
using ChannelInfo = HrvEdge.Analysis.Signals.ChannelInfo;

namespace HrvEdge.Viewer.Live;

/// <summary>
/// The simulated heart, through the channels and the messages of a real run, but with no network and no disk. It starts
/// some minutes in, so that every figure has something to show.
/// </summary>
internal sealed class DemoDevice : IAsyncDisposable
{
    private const int Hertz = 250;
    private const int BlockLength = 50;
    private const int BlocksPerStatus = 5;
    private const double HeadStartSeconds = 420;

    private static readonly DeviceId Id = DeviceId.Parse("demo");

    private readonly CancellationTokenSource _stop = new();
    private readonly MemoryOutbox _outbox = new();
    private readonly Action<Topic, Message> _receive;
    private readonly Task _running;

    public DemoDevice(Action<Topic, Message> receive)
    {
        _receive = receive;
        _running = Task.Run(RunAsync);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static ChannelInfo ChannelOf(SignalKind kind) => new($"{kind}", kind, Frequency.FromHertz(Hertz))
    {
        Resolution = kind == SignalKind.Ecg
            ? ElectricPotential.FromMillivolts(1.0 / SimulatedHeart.CountsPerMillivolt)
            : null,
    };

    private async Task RunAsync()
    {
        var heart = new SimulatedHeart(
            new HeartOptions { VentricularEctopics = 0.008, Jitter = 0.012, Noise = 0.004, Wander = 0.04 });
        var feed = new RecordingFeed(Id, _outbox, simulated: true, TimeProvider.System);
        ChannelPlan[] plans = ChannelPlan.For([ChannelOf(SignalKind.Ecg), ChannelOf(SignalKind.Ppg)], []);
        var arrivals = new LiveArrivals(plans, feed);
        LiveChannel[] channels = Array.ConvertAll(plans, plan => new LiveChannel(
            plan,
            AnalysisSettings.Default,
            feed,
            (topic, wave) => Deliver(topic, Payloads.Write(wave)),
            new BeatFanOut([.. arrivals.SinksOf(plan)])));
        feed.AddEvent(new EventMessage { Type = EventMessage.Start, TimeS = 0, Text = "Started: simulated heart." });
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds((double)BlockLength / Hertz));
        int[] block = new int[BlockLength];
        for (long blocks = 0; !_stop.IsCancellationRequested; blocks++)
        {
            bool isLive = channels[0].Seconds >= HeadStartSeconds;
            if (blocks == 0 || (isLive && blocks % BlocksPerStatus == 0))
            {
                _receive(new Topic(Id, TopicKind.Status), Status(feed.Id, channels));
            }

            foreach ((ChannelPlan plan, LiveChannel channel) in plans.Zip(channels))
            {
                heart.Read(plan.Info.Kind, Hertz, blocks * BlockLength, block);
                channel.Push(blocks * BlockLength, block);
                channel.FlushWave();
            }

            while (_outbox.After(0) is { } entry)
            {
                Deliver(entry.Topic, entry.Payload);
                _outbox.Acknowledge(entry.Id);
            }

            if (isLive)
            {
                await pace.WaitForNextTickAsync(_stop.Token);
            }
        }
    }

    private static StatusMessage Status(string recording, LiveChannel[] channels) => new()
    {
        Recording = recording,
        State = StatusMessage.Online,
        Simulated = true,
        Source = "simulated heart",
        TimeS = channels[0].Seconds,
        Settings = new() { Speed = 1, Wave = true, WindowsS = [LiveChannel.ShortSeconds, LiveChannel.LongSeconds] },
        Channels = [.. channels.Select(channel => channel.Read().ToStatus())],
    };

    private void Deliver(string text, byte[] payload)
    {
        Topic topic = Topic.Parse(text)!.Value;
        _receive(topic, Payloads.Read(topic.Kind, new ReadOnlySequence<byte>(payload))!);
    }
}
