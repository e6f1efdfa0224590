using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Channels;

/// <summary>A number, or the reason why there is none.</summary>
internal readonly record struct Reading(double? Value, string? Reason)
{
    public static Reading Of(HrvResult result, string key) =>
        new(result.Metrics.GetValueOrDefault(key), result.Withheld.GetValueOrDefault(key));

    public static Reading Withheld(string reason) => new(null, reason);
}

/// <summary>What a person watching wants to know of a channel. The state is null until it is known.</summary>
internal sealed record ChannelReading(
    ChannelPlan Channel, SignalState? State, Reading HeartRate, Reading Rmssd, Reading Sdnn, Reading LfHf)
{
    /// <summary>The pulse arrival time in ms; null unless it is a PPG with an ECG beside it.</summary>
    public Reading? Arrival { get; init; }

    public static ChannelReading Withheld(ChannelPlan channel, SignalState? state, string reason)
    {
        var none = Reading.Withheld(reason);
        return new ChannelReading(channel, state, none, none, none, none);
    }

    public ChannelStatus ToStatus() => new()
    {
        Name = Channel.Name,
        Signal = Channel.Info.Kind.Name(),
        RateHz = Channel.Info.Hertz,
        Detector = Channel.Detector,
        MvPerCount = Channel.Info.VoltsPerCount * 1000,
        Baseline = Channel.Info.Baseline,
        State = State?.Name(),
        HeartRateBpm = HeartRate.Value is { } bpm ? Math.Round(bpm, 1) : null,
        Withheld = HeartRate.Reason,
        Hrv = HrvOf(("rmssd_ms", Rmssd), ("sdnn_ms", Sdnn), ("lf_hf", LfHf)),
    };

    private static CurrentHrv HrvOf(params (string Key, Reading Reading)[] all) => new(
        all.ToDictionary(one => one.Key, one => one.Reading.Value),
        all.Where(one => one.Reading.Reason is not null).ToDictionary(one => one.Key, one => one.Reading.Reason!));
}

/// <summary>A run at one moment. It never changes, so any thread may read it.</summary>
internal sealed record RunReading(string Recording, double Seconds, long Events, IReadOnlyList<ChannelReading> Channels);
