using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Subscribing;

/// <summary>
/// Tells new messages from repeated ones. A topic's messages come in order, so one number for each is enough.
/// </summary>
internal sealed class DuplicateFilter(int capacity = 8192)
{
    // Two generations bound the memory: a stream that stays silent through a whole one is forgotten.
    private Dictionary<(Topic, string), long> _recent = [];
    private Dictionary<(Topic, string), long> _older = [];

    public bool IsNew(Topic topic, DurableMessage message)
    {
        (Topic, string) stream = (topic, message.Recording);
        if (!_recent.TryGetValue(stream, out long newest))
        {
            newest = _older.GetValueOrDefault(stream);
            if (_recent.Count >= capacity)
            {
                (_older, _recent) = (_recent, []);
            }
        }

        _recent[stream] = Math.Max(newest, message.Seq);
        return message.Seq > newest;
    }
}
