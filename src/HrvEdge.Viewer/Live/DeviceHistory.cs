using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>What has been received of one recording of one device.</summary>
internal sealed class DeviceHistory(StatusMessage status, TimeProvider time)
{
    // A device that misses this many statuses is taken for gone, well before the broker sends its last will.
    private static readonly TimeSpan LongestSilence = 4 * StatusMessage.Period;

    private readonly IReadOnlyList<int> _windows = status.Settings.WindowsS;
    private long _heard = time.GetTimestamp();

    public StatusMessage Status { get; private set; } = status;

    public IReadOnlyList<ChannelHistory> Channels { get; } =
        [.. status.Channels.Select(channel => new ChannelHistory(channel))];

    public bool IsLive => Status.State == StatusMessage.Online && time.GetElapsedTime(_heard) < LongestSilence;

    public void Receive(Topic topic, Message message)
    {
        ChannelHistory? channel = Channels.FirstOrDefault(c => c.Status.Name == topic.Channel);
        switch (message)
        {
            case StatusMessage status:
                (Status, _heard) = (status, time.GetTimestamp());
                foreach (ChannelHistory each in Channels)
                {
                    each.Status = status.Channels.FirstOrDefault(c => c.Name == each.Status.Name, each.Status);
                }

                break;
            case WaveMessage wave:
                channel?.Wave.Add(wave);
                break;
            case BeatMessage beat:
                channel?.Add(beat);
                break;
            case HrvMessage window when channel is not null && _windows.Contains(topic.WindowSeconds):
                channel.Windows[topic.WindowSeconds] = window;
                break;
        }
    }
}
