using System.Globalization;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Formats.Waveforms;

/// <summary>Settles which channel is meant and what it measures, or says which option would.</summary>
internal static class ChannelChooser
{
    private const int MostListed = 16;

    public static FileChannel Named(WaveformFile file, string wanted)
    {
        wanted = wanted.Trim();
        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        FileChannel[] found = Matching(c => isNumber && c.Number == number)
            ?? Matching(c => c.Name == wanted)
            ?? Matching(c => isNumber && c.AlsoNumbered == number)
            ?? Matching(c => ChannelNames.IsCalled(c.Name, wanted))
            ?? Matching(c => c.Sensor.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? throw file.Bytes.Question($"It has no channel '{wanted}'; --channel takes {List(file.Channels)}.");
        return found is [FileChannel only]
            ? only
            : throw file.Bytes.Question($"Several channels are called '{wanted}'; give a number: {List(found)}.");

        FileChannel[]? Matching(Func<FileChannel, bool> test) =>
            file.Channels.Where(test).ToArray() is [_, ..] matches ? matches : null;
    }

    /// <summary>
    /// The first channel labelled as the kind (ECG before PPG), or else the only one that could be it.
    /// </summary>
    public static FileChannel ByLabel(WaveformFile file, SignalKind? kind)
    {
        FileChannel[] cardiac = [.. file.Channels.Where(c => c.Kind is not null && (kind ?? c.Kind) == c.Kind)];
        if (cardiac.Length > 0)
        {
            FileChannel first = Array.Find(cardiac, c => c.Kind == SignalKind.Ecg) ?? cardiac[0];
            if (cardiac.Length > 1)
            {
                file.Note($"Channel {first} is used; --channel chooses among {List(cardiac)}.");
            }

            return first;
        }

        // People call a pulse wave "hr". A true heart rate is too slow, and is refused for that.
        if (kind is not null && file.Channels is [{ Content: ChannelContent.HeartRate, RateHz: not < 20 } lone])
        {
            return lone;
        }

        FileChannel[] unknown = [.. file.Channels.Where(c => c.Content == ChannelContent.Unknown)];
        if (unknown is [FileChannel only])
        {
            if (file.Channels.Count > 1)
            {
                file.Note($"Channel {only} is used, since the others' labels rule them out.");
            }

            return only;
        }

        throw unknown.Length == 0
        && file.Channels.FirstOrDefault(c => c.Content == ChannelContent.HeartRate) is { } rate
            ? file.Bytes.Fault(IsHeartRate($"Channel {rate}"))
            : file.Bytes.Question(
                $"No channel is labelled as {(kind is { } named ? Title(named) : "ECG or PPG")}; if one is, choose it "
                    + $"with --channel{(kind is null ? " and --signal" : "")} from {List(file.Channels)}.");
    }

    public static SignalKind KindOf(WaveformFile file, FileChannel channel, SignalKind? kind)
    {
        if (kind is not { } given)
        {
            return channel.Kind ?? throw (channel.Content == ChannelContent.HeartRate
                ? file.Bytes.Fault(IsHeartRate($"Channel {channel}"))
                : file.Bytes.Question($"It does not say that channel {channel} is an ECG or PPG; if it is, give "
                    + "--signal ecg or --signal ppg."));
        }

        if (channel.Content != ChannelContent.Unknown && channel.Kind != given)
        {
            file.Note($"Channel {channel} is read as {Title(given)}, as asked, though its label says otherwise.");
        }

        return given;
    }

    public static string IsHeartRate(string subject) =>
        $"{subject} looks like heart rate in beats a minute, from which HRV cannot be recovered; export the "
        + "beat-to-beat (RR) intervals or the waveform instead.";

    private static string Title(SignalKind kind) => kind.Name().ToUpperInvariant();

    private static string List(IReadOnlyList<FileChannel> channels) =>
        string.Join(", ", channels.Take(MostListed))
        + (channels.Count > MostListed ? $" and {channels.Count - MostListed} more" : "");
}
