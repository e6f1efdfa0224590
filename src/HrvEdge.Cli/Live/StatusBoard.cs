using System.Diagnostics;
using HrvEdge.Devices;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Channels;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Cli.Live;

/// <summary>Where the sampling thread posts its newest reading, for the terminal and the status topic.</summary>
internal sealed class StatusBoard(Source source, RunOptions options, Store store, RunControl control)
{
    private static readonly TimeSpan ShelfLife = TimeSpan.FromSeconds(4);

    private volatile Posted? _posted;

    /// <summary>Each recording opens its own.</summary>
    public Source Source { get; set; } = source;

    public Store Store => store;

    public IOutbox Outbox => store.Outbox;

    /// <summary>The newest reading; without its numbers if the source has gone silent since.</summary>
    public RunReading Reading
    {
        get
        {
            (RunReading reading, long timestamp) = _posted!;
            return Stopwatch.GetElapsedTime(timestamp) < ShelfLife && !control.IsPaused
                ? reading
                : reading with { Channels = [.. reading.Channels.Select(Silent)] };
        }
    }

    public void Post(RunReading reading) => _posted = new Posted(reading, Stopwatch.GetTimestamp());

    public StatusMessage Status()
    {
        RunReading reading = Reading;
        return new StatusMessage
        {
            Recording = reading.Recording,
            State = control.IsPaused ? StatusMessage.Paused : StatusMessage.Online,
            Utc = RecordingClock.ToMilliseconds(DateTime.UtcNow),
            ClockSynced = SystemClock.IsSynchronised(),
            Simulated = Source.IsSimulated,
            Source = Source.Description,
            TimeS = reading.Seconds,
            Settings = new RunSettings
            {
                Speed = double.IsFinite(options.SourceOptions.Speed) ? options.SourceOptions.Speed : null,
                Preset = options.Settings.Preset,
                Wave = options.Wave,
                WindowsS = [LiveChannel.ShortSeconds, LiveChannel.LongSeconds],
            },
            Channels = [.. reading.Channels.Select(channel => channel.ToStatus())],
            Sampling = Source.Health is { } health
                ? new SamplingStatus(Math.Round(health.RateHz, 3), Math.Round(health.JitterMs, 3), health.Overruns)
                : null,
            Events = reading.Events,
            Disk = store.Status,
            Backlog = Outbox.Backlog,
            Lost = Outbox.Lost,
        };
    }

    private ChannelReading Silent(ChannelReading last) => ChannelReading.Withheld(
        last.Channel, null, control.IsPaused ? "the recording is paused" : "no samples are arriving");

    private sealed record Posted(RunReading Reading, long Timestamp);
}
