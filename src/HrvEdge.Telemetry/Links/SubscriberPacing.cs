using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace HrvEdge.Telemetry.Links;

/// <summary>
/// MQTTnet silently drops what does not fit in a subscriber's queue. This makes publishers wait for slow subscribers
/// instead, and disconnects one that has stopped reading, so that it knows and the others go on.
/// </summary>
internal sealed class SubscriberPacing
{
    public const int QueueLimit = 10_000;

    private const int MostOwed = 500;
    private const int PublishesPerCheck = 32;

    // Shorter than a publisher's wait for an acknowledgement.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(5);

    private readonly MqttServer _server;
    private int _publishes;

    public SubscriberPacing(MqttServer server)
    {
        _server = server;
        server.ValidatingConnectionAsync += connection =>
        {
            connection.SessionItems[nameof(Unacknowledged)] = new StrongBox<int>();
            return Task.CompletedTask;
        };
        server.InterceptingOutboundPacketAsync += sent =>
            sent.Packet is MqttPublishPacket { QualityOfServiceLevel: not MqttQualityOfServiceLevel.AtMostOnce }
                ? Count(sent.SessionItems, 1)
                : Task.CompletedTask;
        server.ClientAcknowledgedPublishPacketAsync += acknowledged => Count(acknowledged.SessionItems, -1);
        server.InterceptingPublishAsync += published => Interlocked.Increment(ref _publishes) % PublishesPerCheck == 0
            ? WaitUntilOwingAsync(MostOwed, published.ClientId, CancellationToken.None)
            : Task.CompletedTask;
    }

    public async Task DrainAsync(CancellationToken cancellation)
    {
        // Twice, because a message is in neither count for a moment as it leaves the queue.
        await WaitUntilOwingAsync(0, null, cancellation);
        await Task.Delay(PollPeriod, CancellationToken.None);
        await WaitUntilOwingAsync(0, null, cancellation);
    }

    private static StrongBox<int> Unacknowledged(IDictionary session) =>
        (StrongBox<int>)session[nameof(Unacknowledged)]!;

    private static Task Count(IDictionary session, int change)
    {
        Interlocked.Add(ref Unacknowledged(session).Value, change);
        return Task.CompletedTask;
    }

    private static long Owed(MqttClientStatus client) =>
        client.Session.PendingApplicationMessagesCount + Volatile.Read(ref Unacknowledged(client.Session.Items).Value);

    private async Task WaitUntilOwingAsync(int most, string? publisherId, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();

        // A publisher's own acknowledgements wait behind this very message.
        bool IsBehind(MqttClientStatus client) => client.Id != publisherId && Owed(client) > most;
        while (!cancellation.IsCancellationRequested
            && (await _server.GetClientsAsync()).Where(IsBehind).ToList() is [_, ..] behind)
        {
            if (Stopwatch.GetElapsedTime(started) > Patience)
            {
                var reason =
                    new MqttServerClientDisconnectOptions { ReasonCode = MqttDisconnectReasonCode.QuotaExceeded };
                behind.ForEach(client => _ = client.DisconnectAsync(reason));
                return;
            }

            await Task.Delay(PollPeriod, CancellationToken.None);
        }
    }
}
