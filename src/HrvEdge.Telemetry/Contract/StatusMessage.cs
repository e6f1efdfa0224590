using System.Text.Json.Serialization;

namespace HrvEdge.Telemetry.Contract;

/// <summary>What a device is, and how it is doing.</summary>
internal sealed record StatusMessage : Message
{
    public const string Online = "online";
    public const string Paused = "paused";
    public const string Stopped = "stopped";
    public const string Offline = "offline";
    public const int MostChannels = 16;

    /// <summary>How often a running device sends one.</summary>
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    public required string State { get; init; }

    public DateTime? Utc { get; init; }

    public bool? ClockSynced { get; init; }

    public required bool Simulated { get; init; }

    public required string Source { get; init; }

    public double? TimeS { get; init; }

    public required RunSettings Settings { get; init; }

    public required IReadOnlyList<ChannelStatus> Channels { get; init; }

    public SamplingStatus? Sampling { get; init; }

    /// <summary>The seq of the newest event.</summary>
    public long? Events { get; init; }

    public DiskStatus? Disk { get; init; }

    public long? Backlog { get; init; }

    public long? Lost { get; init; }

    /// <summary>This status without what could go stale, to stay on the broker when the device is gone.</summary>
    public StatusMessage Ended(string state) => this with
    {
        State = state,
        Sampling = null,
        Channels =
            [.. Channels.Select(c => c with { State = null, HeartRateBpm = null, Withheld = null, Hrv = null })],
    };

    public StatusMessage LastWill() => Ended(Offline) with
    {
        Utc = null,
        ClockSynced = null,
        TimeS = null,
        Events = null,
        Disk = null,
        Backlog = null,
        Lost = null,
    };

    public override bool IsPlausible() =>
        base.IsPlausible() && IsTime(TimeS ?? 0) && Settings.Speed is null or (> 0 and < double.MaxValue)
        && Settings.WindowsS.Count <= 8 && Events is null or (>= 0 and < long.MaxValue)
        && Channels.Count <= MostChannels
        && Channels.All(c => c is not null && Topic.IsName(c.Name) && IsRate(c.RateHz)
            && c.HeartRateBpm is null or (> 0 and < 1000) && Math.Abs(c.MvPerCount ?? 1) is > 1e-15 and < 1e15)
        && Channels.DistinctBy(c => c.Name).Count() == Channels.Count;
}

internal sealed record RunSettings
{
    /// <summary>How many times faster than life the source runs; null for as fast as it can.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? Speed { get; init; }

    public string? Preset { get; init; }

    public required bool Wave { get; init; }

    public required IReadOnlyList<int> WindowsS { get; init; }
}

internal sealed record ChannelStatus
{
    public required string Name { get; init; }

    public required string Signal { get; init; }

    public required double RateHz { get; init; }

    public string? Detector { get; init; }

    public double? MvPerCount { get; init; }

    public int? Baseline { get; init; }

    public string? State { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? HeartRateBpm { get; init; }

    /// <summary>Why there is no heart rate.</summary>
    public string? Withheld { get; init; }

    public CurrentHrv? Hrv { get; init; }
}

/// <summary>A few metrics as they stand now, even while the windows' topics are being back-filled.</summary>
internal sealed record CurrentHrv(
    IReadOnlyDictionary<string, double?> Metrics, IReadOnlyDictionary<string, string> Withheld);

internal sealed record SamplingStatus(double RateHz, double JitterMs, long Overruns);

/// <summary>The room that the recordings take, the room that is left, and why nothing can be written, if so.</summary>
internal sealed record DiskStatus(long UsedBytes, long FreeBytes, string? Problem = null);
