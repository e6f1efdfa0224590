using HrvEdge.Analysis;
using HrvEdge.Cli.Live;
using HrvEdge.Devices;
using HrvEdge.Devices.Gpio;
using HrvEdge.Devices.Sampling;
using HrvEdge.Telemetry.Channels;

namespace HrvEdge.Cli.Doctor;

/// <summary>Opens the sources, listens to them, and says what they are and how they keep time.</summary>
internal static class SensorChecks
{
    // Timing that scatters by this much adds about 2.5 ms, in quadrature, to RMSSD.
    private const double MostJitterMs = 1;

    // Each lost sample costs the intervals around it, so little loss does much harm.
    private const double FailingLossPercent = 1;

    private static readonly TimeSpan Listening = TimeSpan.FromSeconds(30);

    public static Check[] Listen(RunOptions options, bool isLive, Action<string> note, CancellationToken cancellation)
    {
        SourceOptions asked = options.SourceOptions;
        TimeSpan duration = asked.Duration < Listening ? asked.Duration.Value : Listening;
        try
        {
            using Source source = Sources.Open(
                options.Source,
                asked with { Duration = duration, Speed = isLive ? asked.Speed : double.PositiveInfinity });
            using var panel = new Panel(options.Led, options.Button, () => { }, asked);
            var heard = new Audition(ChannelPlan.For(source.Channels, options.Detectors));
            if (isLive)
            {
                note($"Listening for {duration.TotalSeconds:0.#} s; wear the sensor, and keep still.");
            }

            source.Read(heard, cancellation);
            return
            [
                .. source.Parts.Select(Identity),
                .. heard.Notices.Distinct().Select(notice => Check.Warn("sensor", notice)),
                .. Rates(source, heard),
                .. heard.Channels.SelectMany(channel => SignalChecks.Quality(channel, options.Settings)),
            ];
        }
        catch (Exception e) when (e is not UsageException
            && e is HrvEdgeException or IOException or UnauthorizedAccessException)
        {
            return [Check.Fail("sensor", e.Message)];
        }
    }

    private static Check Identity(Source source) => source.FollowsSpeed
        ? Check.Note("sensor", $"None, only the {source.Description}; name yours with --source or --config.")
        : Check.Ok("sensor", $"{source.Description}{(source.Identity is null ? "" : $": {source.Identity}")}.");

    private static IEnumerable<Check> Rates(Source source, Audition heard)
    {
        int first = 0;
        foreach (Source part in source.Parts)
        {
            if (!part.FollowsSpeed)
            {
                string cure = heard.Notices.Count > 0 ? "mend the sensor's fault above"
                    : part is ChipSource ? "lower --rate, stop other busy programs, or run with 'chrt --fifo 50'"
                    : "bring the device closer or shorten its cable, or lower the rate";
                yield return Rate(part, heard.Channels[first], cure);
            }

            first += part.Channels.Count;
        }
    }

    private static Check Rate(Source source, HeardChannel channel, string cure)
    {
        double nominal = channel.Plan.Info.Hertz;
        string text = source.Health is { } health
            ? $"{health.RateHz:0.00} Hz measured for {nominal:0.##} Hz, jitter {health.JitterMs:0.00} ms"
            : $"{nominal:0.##} Hz, not measured";
        if (channel.Lost > 0)
        {
            Verdict verdict = 100.0 * channel.Lost > FailingLossPercent * channel.Count ? Verdict.Fail : Verdict.Warn;
            return new Check(verdict, "rate", $"{text}, and {channel.Lost} of {channel.Count} samples lost; {cure}.");
        }

        // A device with its own clock samples evenly, however unevenly its samples arrive.
        return source is { HasOwnClock: false, Health.JitterMs: > MostJitterMs }
            ? Check.Warn("rate", $"{text}, which adds to RMSSD; {cure}.")
            : new Check(source.Health is null ? Verdict.Note : Verdict.Ok, "rate", $"{text}, nothing lost.");
    }
}
