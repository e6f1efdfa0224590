using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Channels;

/// <summary>A source's channel with its name in topics (ecg, ecg2, …) and its detector.</summary>
internal sealed record ChannelPlan(string Name, ChannelInfo Info, string Detector)
{
    public static ChannelPlan[] For(IReadOnlyList<ChannelInfo> channels, IReadOnlyList<string> detectors)
    {
        if (channels.Count > StatusMessage.MostChannels)
        {
            throw new UsageException(
                $"At most {StatusMessage.MostChannels} channels can be run; choose them with --channels.");
        }

        string[] known = [.. channels.SelectMany(channel => Detectors.For(channel.Kind)).Distinct()];
        if (detectors.FirstOrDefault(name => !known.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new UsageException(
                $"These channels have no detector '{unknown}'; use one of {string.Join(", ", known)}.");
        }

        return [.. channels.Select((channel, index) =>
        {
            int number = channels.Take(index + 1).Count(other => other.Kind == channel.Kind);
            string name = number == 1 ? channel.Kind.Name() : $"{channel.Kind.Name()}{number}";
            return new ChannelPlan(name, channel, DetectorFor(channel.Kind, detectors));
        })];
    }

    private static string DetectorFor(SignalKind kind, IReadOnlyList<string> named)
    {
        string[] chosen =
            [.. Detectors.For(kind).Intersect(named, StringComparer.OrdinalIgnoreCase).Except([Detectors.Default])];
        return chosen.Length <= 1
            ? chosen.FirstOrDefault(Detectors.Default)
            : throw new UsageException($"Choose one of {string.Join(" and ", chosen)}: they serve the same channel.");
    }
}
