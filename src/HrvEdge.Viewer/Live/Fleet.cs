using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>
/// The recent past of every device on one broker, in bounded memory. The network writes it and the window reads it,
/// each holding <see cref="Sync"/>, so there is no queue between them that a flood could fill.
/// </summary>
internal sealed class Fleet(TimeProvider time)
{
    public const int MostDevices = 256;

    private readonly Dictionary<DeviceId, DeviceHistory> _devices = [];
    private Allowance _allowance = new(1);

    public Lock Sync { get; } = new();

    public IReadOnlyDictionary<DeviceId, DeviceHistory> Devices => _devices;

    /// <summary>Whether a device had to be left out.</summary>
    public bool IsFull { get; private set; }

    public void Receive(Topic topic, Message message)
    {
        lock (Sync)
        {
            DeviceHistory? device = _devices.GetValueOrDefault(topic.Device);
            if (device?.Status.Recording == message.Recording)
            {
                device.Receive(topic, message, _allowance);
            }
            else if (message is StatusMessage status && (device is null ? HasRoom() : Replaces(status, device)))
            {
                _devices[topic.Device] = new DeviceHistory(status, time);
                Share();
            }
        }
    }

    // The last will of a run that crashed can arrive after the next run has started.
    private static bool Replaces(StatusMessage status, DeviceHistory device) =>
        status.State == StatusMessage.Online || !device.IsLive;

    private void Share()
    {
        _allowance = new Allowance(Math.Max(1, _devices.Values.Sum(device => device.Channels.Count)));
        foreach (ChannelHistory channel in _devices.Values.SelectMany(device => device.Channels))
        {
            channel.Trim(_allowance);
        }
    }

    private bool HasRoom()
    {
        if (_devices.Count == MostDevices && _devices.FirstOrDefault(device => !device.Value.IsLive).Key is { } ended)
        {
            _devices.Remove(ended);
            IsFull = true;
        }

        IsFull |= _devices.Count == MostDevices;
        return _devices.Count < MostDevices;
    }
}
