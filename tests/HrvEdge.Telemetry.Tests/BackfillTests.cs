using System.Text.Json.Nodes;
using HrvEdge.Telemetry.Links;
using HrvEdge.Testing.Mqtt;
using Microsoft.Extensions.Time.Testing;

namespace HrvEdge.Telemetry.Tests;

public sealed class BackfillTests : IDisposable
{
    private readonly Mosquitto _broker = new();

    private BrokerAddress Address => BrokerAddress.Loopback(_broker.Port);

    public void Dispose() => _broker.Dispose();

    [Fact]
    public void The_pace_allows_its_burst_and_then_its_rate()
    {
        var time = new FakeTimeProvider();
        var pace = new RateLimit(perSecond: 1000, burst: 100, time);
        int Turns() => Enumerable.Range(0, 10_000).Count(_ => pace.TryTake());

        Assert.Equal(100, Turns());
        time.Advance(TimeSpan.FromMilliseconds(50.5));
        Assert.Equal(50, Turns());
        time.Advance(TimeSpan.FromHours(1));
        Assert.Equal(100, Turns());
    }

    [Fact]
    public async Task A_short_backfill_is_strictly_in_order_and_retains_its_newest_window()
    {
        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        await using var device = new PublishingDevice(
            Address, Samples.QuickRetries with { LongBackfill = TimeSpan.FromHours(1) }, start: false);
        device.AddWindows(300);

        device.Publisher.Start();
        await device.Publisher.FinishAsync(TestContext.Current.CancellationToken);

        await subscriber.StatusAsync("stopped");
        Assert.Equal(Enumerable.Range(1, 300), subscriber.On("hrv/60").Select(Seq));
        Assert.Equal(300, await RetainedSeqAsync());
    }

    [Fact]
    public async Task A_long_backfill_lets_new_windows_go_ahead_and_never_retains_an_old_one()
    {
        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();

        // At this pace it would take over half an hour.
        await using var device = new PublishingDevice(Address, rate: 10, start: false);
        device.AddWindows(20_000);
        device.Publisher.Start();
        await Wait.Until(() => subscriber.On("hrv/60").Length > 3);
        Assert.Equal(20_000, await RetainedSeqAsync());

        device.AddWindows(1);
        await Wait.Until(() => subscriber.On("hrv/60").Any(window => Seq(window) == 20_001));
        await device.Publisher.FinishAsync(new CancellationToken(canceled: true));

        ILookup<bool, int> byEarly = subscriber.On("hrv/60").ToLookup(window => (bool?)window["early"] == true, Seq);
        Assert.Equal([20_000, 20_001], byEarly[true]);
        Assert.Equal(Enumerable.Range(1, byEarly[false].Count()), byEarly[false]);
        Assert.InRange(device.Outbox.Backlog, 19_000, 20_000);
        Assert.Equal(20_001, await RetainedSeqAsync());
    }

    private static int Seq(JsonNode message) => (int)message["seq"]!;

    private async Task<int> RetainedSeqAsync()
    {
        MosquittoSub latecomer = await _broker.SubscribeAsync("hrvedge/+/+/hrv/60");
        await Wait.Until(() => latecomer.Messages.Count > 0);
        Assert.True(latecomer.Messages[0].Retained);
        return Seq(latecomer.Messages[0].Json);
    }
}
