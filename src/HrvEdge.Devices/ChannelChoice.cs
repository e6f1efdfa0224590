using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Core;

namespace HrvEdge.Devices;

/// <summary>One item of <c>--channels</c>: an input, by number from 1 or by name, and what it measures.</summary>
internal readonly record struct ChannelChoice(string Input, SignalKind Kind)
{
    private const int MostChannels = 16;

    /// <summary>Reads <c>1=ecg,2=ppg</c>. An item with no input, as in <c>ecg,ppg</c>, takes its place's number.</summary>
    public static ChannelChoice[] Parse(string text)
    {
        string[] items = text.Split(',');
        return items.Length <= MostChannels
            ? [.. items.Select(ParseItem)]
            : throw new UsageException($"--channels takes up to {MostChannels} channels, not {items.Length}.");
    }

    /// <summary>Where each choice stands among a source's inputs, from 0.</summary>
    public static int[] Locate(ChannelChoice[] choices, IReadOnlyList<string> inputs, string source)
    {
        int[] places = Array.ConvertAll(choices, choice => choice.Locate(inputs, source));
        return places.Distinct().Count() == places.Length
            ? places
            : throw new UsageException("--channels names the same input twice; give each input once.");
    }

    private static ChannelChoice ParseItem(string item, int place)
    {
        int equals = item.LastIndexOf('=');
        string input = equals < 0 ? $"{place + 1}" : item[..equals].Trim();
        return item[(equals + 1)..].Trim().ToUpperInvariant() switch
        {
            "ECG" => new ChannelChoice(input, SignalKind.Ecg),
            "PPG" => new ChannelChoice(input, SignalKind.Ppg),
            _ => throw new UsageException($"--channels takes a list such as 1=ecg,2=ppg, in which '{item}' does not fit."),
        };
    }

    private int Locate(IReadOnlyList<string> inputs, string source)
    {
        bool isNumber = int.TryParse(Input, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        for (int place = 0; place < inputs.Count; place++)
        {
            if (isNumber ? number == place + 1 : inputs[place].Equals(Input, StringComparison.OrdinalIgnoreCase))
            {
                return place;
            }
        }

        throw new UsageException(
            $"{source} has no channel '{Input}'; give a number from 1 to {inputs.Count}, or one of "
            + $"{string.Join(", ", inputs)}.");
    }
}
