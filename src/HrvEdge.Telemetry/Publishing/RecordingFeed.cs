using System.Runtime.InteropServices;
using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Publishing;

/// <summary>Numbers and dates one recording's results, and puts them in the outbox. It is for one thread.</summary>
internal sealed class RecordingFeed
{
    private readonly IOutbox _outbox;
    private readonly bool _simulated;
    private readonly Dictionary<Topic, (string Text, long Seq)> _topics = [];

    public RecordingFeed(
        DeviceId device, IOutbox outbox, bool simulated, TimeProvider time, Func<bool?>? isSynchronised = null)
    {
        _outbox = outbox;
        _simulated = simulated;
        Device = device;
        Clock = new RecordingClock(time, isSynchronised);

        // The date is for people. The random part makes it unique, even when a Pi boots twice into the same second.
        Id = $"{Clock.UtcNow:yyyyMMdd-HHmmss}-{Random.Shared.Next():x8}";
    }

    public DeviceId Device { get; }

    public string Id { get; }

    public RecordingClock Clock { get; }

    public long Events => _topics.GetValueOrDefault(new Topic(Device, TopicKind.Event)).Seq;

    public void AddBeat(string channel, Beat beat) =>
        Add(new Topic(Device, TopicKind.Beat, channel), BeatMessage.From(beat), beat.TimeUs / 1e6);

    public void AddWindow(string channel, HrvResult result) => Add(
        new Topic(Device, TopicKind.Hrv, channel, (int)(result.End - result.Start).TotalSeconds),
        HrvMessage.From(result),
        result.End.TotalSeconds);

    public void AddArrival(string channel, PatMessage message) =>
        Add(new Topic(Device, TopicKind.Pat, channel), message, message.EndS);

    public void AddEvent(EventMessage message) => Add(new Topic(Device, TopicKind.Event), message, message.TimeS);

    private void Add(Topic topic, DurableMessage message, double seconds)
    {
        ref (string Text, long Seq) stream = ref CollectionsMarshal.GetValueRefOrAddDefault(_topics, topic, out _);
        stream.Text ??= topic.ToString();
        message = message with
        {
            Recording = Id,
            Seq = ++stream.Seq,
            Utc = Clock.UtcAt(seconds),
            ClockSynced = Clock.IsSynchronised,
            Simulated = _simulated,
        };
        _outbox.Add(stream.Text, Payloads.Write(message), retain: topic.Kind == TopicKind.Hrv);
    }
}
