using HrvEdge.Analysis.Agreement;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices;
using HrvEdge.Telemetry.Channels;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Cli.Live.Display;

/// <summary>The wording that the live screen and the log share.</summary>
internal static class RunText
{
    public static IReadOnlyList<Column> Columns { get; } =
    [
        new("Heart rate", LiveChannel.PulseSeconds, channel => channel.HeartRate, bpm => $"{bpm:F0} bpm"),
        new("RMSSD", LiveChannel.ShortSeconds, channel => channel.Rmssd, ms => $"{ms:F1} ms"),
        new("SDNN", LiveChannel.ShortSeconds, channel => channel.Sdnn, ms => $"{ms:F1} ms"),
        new("LF/HF", LiveChannel.LongSeconds, channel => channel.LfHf, ratio => $"{ratio:F2}"),
    ];

    public static string State(ChannelReading channel) =>
        channel.State is { } state ? Words.State(state.Name()) : "waiting";

    public static string Sampling(SamplingHealth health) =>
        $"{health.RateHz:F2} Hz measured, jitter {health.JitterMs:F2} ms, {health.Overruns} overruns";

    /// <summary>How each device keeps time, by name if there are several.</summary>
    public static IEnumerable<string> Sampling(Source source) => source.Parts
        .Select(part => (Name: source.Parts.Count > 1 ? $"{part.Description.Split(' ')[0]} " : "", part.Health))
        .Where(part => part.Health is not null)
        .Select(part => part.Name + Sampling(part.Health!));

    public static string Arrival(Reading arrival) => arrival.Value is double ms
        ? $"{ms:F0} ms from R wave to pulse, last {PulseArrival.WindowSeconds} s"
        : $"withheld ({arrival.Reason})";

    /// <summary>A file's or device's own text must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    public static string LogLine(double seconds, ChannelReading channel, bool simulated)
    {
        IEnumerable<string> values = Columns
            .GroupBy(column => column.Of(channel).Reason)
            .SelectMany(group => group.Key is null
                ? group.Select(column => $"{column.Label} {column.Cell(channel)}")
                : [$"{string.Join(", ", group.Select(column => column.Label))} withheld ({group.Key})"]);
        return $"{Words.Clock(seconds)} {(simulated ? "simulated " : "")}{channel.Channel.Name} {State(channel)}: "
            + string.Join("; ", channel.Arrival is { } arrival ? values.Append($"arrival {Arrival(arrival)}") : values);
    }

    internal sealed record Column(
        string Label, int Seconds, Func<ChannelReading, Reading> Of, Func<double, string> Format)
    {
        public string Cell(ChannelReading channel) => Of(channel).Value is { } value ? Format(value) : "withheld";
    }
}
