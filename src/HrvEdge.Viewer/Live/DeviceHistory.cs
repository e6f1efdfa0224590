using HrvEdge.Analysis.Quality;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

internal sealed record DeviceEvent(double Seconds, string Text)
{
    public string Time => Words.Clock(Seconds);
}

/// <summary>What has been received of one recording of one device.</summary>
internal sealed class DeviceHistory(StatusMessage status, TimeProvider time)
{
    // A device that misses this many statuses is taken for gone, well before the broker sends its last will.
    private static readonly TimeSpan LongestSilence = 4 * StatusMessage.Period;

    private readonly HashSet<Topic> _topics = [];
    private long _eventsDue;
    private long _heard = time.GetTimestamp();

    public StatusMessage Status { get; private set; } = status;

    public IReadOnlyList<ChannelHistory> Channels { get; } =
        [.. status.Channels.Select(channel => new ChannelHistory(channel, status.Settings.WindowsS))];

    public Timeline<DeviceEvent> Events { get; } = new(item => item.Seconds);

    /// <summary>For each topic, a seq before which messages may be missing, until they have been asked for.</summary>
    public Dictionary<Topic, long> Beginnings { get; } = [];

    public bool IsLive => Status.State == StatusMessage.Online && time.GetElapsedTime(_heard) < LongestSilence;

    public void Receive(Topic topic, Message message, Allowance allowance)
    {
        string? name = topic.Channel ?? (message as EventMessage)?.Channel;
        ChannelHistory? channel = Channels.FirstOrDefault(c => c.Status.Name == name);
        switch (message)
        {
            case StatusMessage status:
                // Events are too rare to wait for the next. Those of the status before have had time to arrive.
                if (Status.Events > _eventsDue)
                {
                    _eventsDue = Status.Events.Value;
                    Beginnings[new Topic(topic.Device, TopicKind.Event)] = _eventsDue + 1;
                }

                (Status, _heard) = (status, time.GetTimestamp());
                foreach (ChannelHistory each in Channels)
                {
                    each.Status = status.Channels.FirstOrDefault(c => c.Name == each.Status.Name, each.Status);
                }

                return;
            case EventMessage happened:
                Events.Add(new DeviceEvent(happened.TimeS, Received.Text(happened.Text)), Allowance.Events);
                if (happened.State is { } state)
                {
                    var change = new StateChange((long)(happened.TimeS * 1e6), Received.State(state));
                    channel?.States.Add(change, allowance.Beats);
                }

                break;
            case WaveMessage wave:
                channel?.Wave.Add(wave, allowance.Samples);
                return;
            case PatMessage arrival when channel is not null && !(arrival.EndS < channel.Arrival?.EndS):
                channel.Arrival = arrival with { Withheld = Received.Text(arrival.Withheld ?? "by the device") };
                return;
            case BeatMessage beat when channel is not null:
                channel.Beats.Add((beat.Seq, Received.Beat(beat)), allowance.Beats);
                break;
            case HrvMessage window when channel?.Windows.GetValueOrDefault(topic.WindowSeconds) is { } windows:
                windows.Add(Received.Window(window), allowance.Windows);
                break;
            default:
                return;
        }

        if (_topics.Add(topic))
        {
            Beginnings.TryAdd(topic, ((DurableMessage)message).Seq);
        }
    }
}
