using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;

namespace HrvEdge.Viewer.Tests;

/// <summary>What a device with one ECG channel at 250 Hz might send.</summary>
internal static class Messages
{
    public static StatusMessage Status(string recording = "r1") => new()
    {
        Recording = recording,
        State = StatusMessage.Online,
        Simulated = false,
        Source = "test sensor",
        TimeS = 12,
        Settings = new RunSettings { Speed = 1, Wave = true, WindowsS = [60, 300] },
        Channels =
            [new ChannelStatus { Name = "ecg", Signal = "ecg", RateHz = 250, State = "good", HeartRateBpm = 71.6 }],
    };

    public static BeatMessage Beat(long seq, string label = "normal") =>
        new() { Recording = "r1", Seq = seq, TimeS = 0.8 * seq, RrMs = 800, Label = label, Nn = label == "normal" };

    public static WaveMessage Wave(double start, int[] samples) =>
        new() { Recording = "r1", StartS = start, RateHz = 250, Samples = samples };

    public static HrvMessage Window(long seq, double? rmssd) => new()
    {
        Recording = "r1",
        Seq = seq,
        StartS = 0,
        EndS = 60,
        Metrics = new Dictionary<string, double?> { ["rmssd_ms"] = rmssd },
        Withheld = rmssd is null ? new Dictionary<string, string> { ["rmssd_ms"] = "too noisy" } : [],
        Quality = new WindowQuality("good", 98, 75, 0, 0, new Dictionary<string, double>()),
    };

    public static void Receive(this Fleet fleet, string topic, Message message) =>
        fleet.Receive(Topic.Parse($"hrvedge/{topic}")!.Value, message);
}
