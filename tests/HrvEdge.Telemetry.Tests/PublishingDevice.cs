using System.Collections.Concurrent;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Telemetry.Tests;

/// <summary>A feed, an outbox and a publisher, wired as a device wires them.</summary>
internal sealed class PublishingDevice : IAsyncDisposable
{
    private int _beats;
    private int _windows;

    public PublishingDevice(IBroker broker, LinkTiming? timing = null, double rate = 1000, bool start = true)
    {
        Feed = new RecordingFeed(Samples.Device, Outbox, simulated: false, TimeProvider.System);
        Publisher = new Publisher(
            broker,
            Samples.Device,
            Outbox,
            Samples.Status,
            timing ?? Samples.QuickRetries,
            new() { BackfillRate = rate });
        Publisher.StateChanged += States.Enqueue;
        if (start)
        {
            Publisher.Start();
        }
    }

    public KeepingOutbox Outbox { get; } = new();

    public RecordingFeed Feed { get; }

    public Publisher Publisher { get; }

    public ConcurrentQueue<LinkState> States { get; } = new();

    public void AddBeats(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Feed.AddBeat("ecg", Samples.BeatNumber(++_beats));
        }
    }

    public void AddWindows(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Outbox.Add("hrvedge/bed-1/ecg/hrv/60", Payloads.Write(Samples.WindowNumber(++_windows)), retain: true);
        }
    }

    public async Task<string> ProblemAsync()
    {
        await Wait.Until(() => States.Any(state => state.Problem is not null));
        return States.First(state => state.Problem is not null).Problem!;
    }

    public ValueTask DisposeAsync() => Publisher.DisposeAsync();
}
