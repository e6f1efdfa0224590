using System.Diagnostics;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;

namespace HrvEdge.Telemetry.Publishing;

/// <summary>
/// Sends the outbox in order, and marks a message as done when the broker has acknowledged it. What waited at the
/// moment of connecting is back-fill, and is paced.
/// </summary>
internal sealed class Delivery(IOutbox outbox, RateLimit pace, LinkTiming timing)
{
    // MQTT 3.1.1 can refuse a message only by hanging up. This many hang-ups in a row on one are no accident.
    private const int HangUpsThatRefuse = 3;
    private const int MostSkippedInATurn = 2000;

    private readonly Refusals _refusals = new(timing, TimeProvider.System);
    private readonly Dictionary<string, long> _newest = [];
    private readonly Dictionary<string, long> _sentEarly = [];
    private readonly List<(OutboxEntry Entry, Task<string?> Refusal)> _batch = [];
    private (long Id, int Count) _hangUps;
    private long _cursor;
    private long _backfill;
    private long _backfillLeft;
    private long _backfillStarted;

    /// <summary>What the broker refuses, or null.</summary>
    public string? Refused => _refusals.Problem;

    /// <summary>Starts again from the oldest message that waits.</summary>
    public void Rewind()
    {
        _cursor = 0;
        _backfill = _backfillLeft = outbox.Backlog;
        _backfillStarted = Stopwatch.GetTimestamp();
        FindNewest();
    }

    /// <summary>In a long back-fill, sends a copy of each topic's newest window ahead, to be retained.</summary>
    public async Task SendNewestAsync(Connection connection)
    {
        if (_backfillLeft == 0 || (_backfillLeft / pace.PerSecond < timing.LongBackfill.TotalSeconds
            && Stopwatch.GetElapsedTime(_backfillStarted) < timing.LongBackfill))
        {
            return;
        }

        foreach (OutboxEntry entry in FindNewest())
        {
            if (entry.Id > _sentEarly.GetValueOrDefault(entry.Topic) && !_refusals.Knows(entry.Topic))
            {
                _sentEarly[entry.Topic] = entry.Id;
                await connection.PublishAsync(entry.Topic, Payloads.MarkEarly(entry.Payload), retain: true);
            }
        }
    }

    /// <summary>Sends a batch. The result is how soon to call again, or null if nothing more can be sent.</summary>
    public async Task<TimeSpan?> SendAsync(Connection connection)
    {
        TimeSpan? pause = StartBatch(connection);
        foreach ((OutboxEntry entry, Task<string?> refusal) in _batch)
        {
            await SettleAsync(entry, refusal);
        }

        if (pause is not null)
        {
            return pause;
        }

        _refusals.CaughtUp();
        _backfillLeft = 0;
        if (!_refusals.TryStartRound(outbox.Backlog))
        {
            return null;
        }

        Rewind();
        return TimeSpan.Zero;
    }

    private OutboxEntry[] FindNewest() => [.. outbox.NewestRetained().Where(IsNewest)];

    // Only the newest is retained, so that back-fill never puts an old value in place of a newer one.
    private bool IsNewest(OutboxEntry entry) =>
        entry.Retain && (_newest[entry.Topic] = Math.Max(entry.Id, _newest.GetValueOrDefault(entry.Topic))) == entry.Id;

    private TimeSpan? StartBatch(Connection connection)
    {
        _batch.Clear();

        // After a hang-up, one at a time shows which message causes it.
        int most = _hangUps.Count > 0 ? 1 : connection.Window;
        for (int looked = 0; _batch.Count < most && looked < MostSkippedInATurn; looked++)
        {
            if (outbox.After(_cursor) is not { } entry)
            {
                return null;
            }

            if (_refusals.Allows(entry))
            {
                if (_backfillLeft > 0 && !pace.TryTake())
                {
                    return pace.Pause;
                }

                _batch.Add((entry, connection.PublishAsync(entry.Topic, entry.Payload, IsNewest(entry))));
            }

            _cursor = entry.Id;

            // What was made meanwhile is paced too, unless the source is too fast for that ever to end.
            if (_backfillLeft > 0 && --_backfillLeft == 0 && outbox.Backlog is var rest && rest < _backfill / 2)
            {
                _backfill = _backfillLeft = rest;
            }
        }

        return TimeSpan.Zero;
    }

    private async Task SettleAsync(OutboxEntry entry, Task<string?> answer)
    {
        string? refusal;
        try
        {
            refusal = await answer;
        }
        catch (Exception fault) when (fault is not TimeoutException)
        {
            _hangUps = (entry.Id, _hangUps.Id == entry.Id ? _hangUps.Count + 1 : 1);
            if (_hangUps.Count >= HangUpsThatRefuse)
            {
                _refusals.Refused(entry, "it hangs up");
                _hangUps = default;
            }

            throw;
        }

        _hangUps = default;
        if (refusal is null)
        {
            outbox.Acknowledge(entry.Id);
            _refusals.Accepted(entry);
        }
        else
        {
            _refusals.Refused(entry, refusal);
        }
    }
}
