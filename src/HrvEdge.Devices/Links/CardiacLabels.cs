using HrvEdge.Core;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Devices.Links;

internal static class CardiacLabels
{
    /// <summary>The first input whose label says ECG, and the first that says PPG, as far as there are any.</summary>
    public static ChannelChoice[] Choose(IEnumerable<string> labels) =>
    [
        .. labels.Select(ChannelNames.ContentOf).Index()
            .Where(input => input.Item is ChannelContent.Ecg or ChannelContent.Ppg)
            .DistinctBy(input => input.Item)
            .Select(input => new ChannelChoice(
                $"{input.Index + 1}", input.Item == ChannelContent.Ecg ? SignalKind.Ecg : SignalKind.Ppg)),
    ];
}
