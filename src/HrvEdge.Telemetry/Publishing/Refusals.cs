using HrvEdge.Telemetry.Links;

namespace HrvEdge.Telemetry.Publishing;

/// <summary>
/// Decides what to pass over while a broker refuses messages. A refusal holds its topic until the next round, and the
/// other topics go on. Each round starts from the oldest message, so a topic that is allowed again arrives in order.
/// If that message is refused once more, the ones after it are tried, so that one bad message cannot hold its topic.
/// </summary>
internal sealed class Refusals(LinkTiming timing, TimeProvider time)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, Trouble> _topics = [];
    private TimeSpan _pause = timing.FirstRefusalRetry;
    private long _roundStarted;

    /// <summary>The first topic in trouble and the broker's reason, or null.</summary>
    public string? Problem => _topics.Count == 0 ? null : _topics.Values.First().Words;

    public bool Knows(string topic) => _topics.ContainsKey(topic);

    public bool Allows(OutboxEntry entry) =>
        !_topics.TryGetValue(entry.Topic, out Trouble? trouble) || entry.Id > trouble.SkipThrough;

    public void Refused(OutboxEntry entry, string reason)
    {
        if (_topics.Count == 0)
        {
            (_roundStarted, _pause) = (time.GetTimestamp(), timing.FirstRefusalRetry);
        }

        if (!_topics.TryGetValue(entry.Topic, out Trouble? trouble))
        {
            _topics[entry.Topic] = trouble = new Trouble($"{entry.Topic} ({reason})");
        }

        if (entry.Id > trouble.NewestRefused)
        {
            // A topic that got something through since its last refusal deserves another round soon.
            _pause = trouble.HasProgressed ? timing.FirstRefusalRetry : _pause;
            (trouble.NewestRefused, trouble.SkipThrough, trouble.HasProgressed) = (entry.Id, long.MaxValue, false);
        }
        else
        {
            trouble.SkipThrough = Math.Max(trouble.SkipThrough, trouble.NewestRefused);
        }
    }

    public void Accepted(OutboxEntry entry)
    {
        if (_topics.TryGetValue(entry.Topic, out Trouble? trouble))
        {
            trouble.HasProgressed = true;
        }
    }

    /// <summary>The round has reached the newest message. Topics that it got through with are well again.</summary>
    public void CaughtUp()
    {
        foreach ((string topic, Trouble trouble) in _topics)
        {
            if (trouble.SkipThrough == 0)
            {
                _topics.Remove(topic);
            }
        }
    }

    /// <summary>True if a new round starts now. A round reads the whole backlog, so a long one gets fewer.</summary>
    public bool TryStartRound(long backlog)
    {
        if (_topics.Count == 0 || time.GetElapsedTime(_roundStarted) < _pause + TimeSpan.FromMilliseconds(backlog))
        {
            return false;
        }

        _roundStarted = time.GetTimestamp();
        _pause = _pause < LongestPause / 2 ? _pause * 2 : LongestPause;
        foreach (Trouble trouble in _topics.Values)
        {
            trouble.SkipThrough = 0;
        }

        return true;
    }

    private sealed record Trouble(string Words)
    {
        public long NewestRefused { get; set; }

        public long SkipThrough { get; set; }

        public bool HasProgressed { get; set; }
    }
}
