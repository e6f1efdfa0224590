using HrvEdge.Core;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;

namespace HrvEdge.Telemetry.Tests;

/// <summary>Ordinary values for the tests to start from.</summary>
internal static class Samples
{
    public static DeviceId Device { get; } = DeviceId.Parse("bed-1");

    public static LinkTiming QuickRetries { get; } =
        new() { LongestRetry = TimeSpan.FromMilliseconds(50), FirstRefusalRetry = TimeSpan.Zero };

    public static Beat BeatNumber(int number) =>
        new(number * 800_000L, 800_000, BeatLabel.Normal, BeatReason.None, true);

    public static HrvMessage WindowNumber(int number) => new()
    {
        Recording = "r1",
        Seq = number,
        StartS = 5 * number,
        EndS = (5 * number) + 60,
        Metrics = new Dictionary<string, double?>(),
        Withheld = new Dictionary<string, string>(),
        Quality = new WindowQuality("good", 100, 70, 0, 0, new Dictionary<string, double>()),
    };

    public static StatusMessage Status() => new()
    {
        Recording = "r1",
        State = StatusMessage.Online,
        Simulated = false,
        Source = "test",
        Settings = new RunSettings { Speed = 1, Wave = true, WindowsS = [60] },
        Channels =
            [new ChannelStatus { Name = "ecg", Signal = "ecg", RateHz = 250, State = "good", HeartRateBpm = 75 }],
    };
}
