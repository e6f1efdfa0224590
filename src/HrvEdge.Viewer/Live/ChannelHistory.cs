using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>One channel's last seconds of waveform, last minutes of beats, and newest windows.</summary>
internal sealed class ChannelHistory(ChannelStatus status)
{
    public const double BeatSeconds = 300;

    // More than the fastest heart gives in that time.
    public const int MostBeats = 1200;

    private readonly Queue<BeatMessage> _beats = new();

    public ChannelStatus Status { get; set; } = status;

    public WaveHistory Wave { get; } = new();

    public IReadOnlyCollection<BeatMessage> Beats => _beats;

    public BeatMessage? NewestBeat { get; private set; }

    /// <summary>The newest window of each length in seconds.</summary>
    public Dictionary<int, HrvMessage> Windows { get; } = [];

    public void Add(BeatMessage beat)
    {
        _beats.Enqueue(NewestBeat = beat);
        while (_beats.Count > MostBeats || _beats.Peek().TimeS < beat.TimeS - BeatSeconds)
        {
            _beats.Dequeue();
        }
    }
}
