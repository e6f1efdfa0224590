using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Core;

namespace HrvEdge.Devices;

/// <summary>One item of <c>--channels</c>: an input, by number from 1 or by name, and what it measures.</summary>
internal readonly record struct ChannelChoice(string? Input, SignalKind Kind)
{
    public const int MostChannels = 16;

    /// <summary>Reads <c>1=ecg,2=ppg</c>, or <c>ecg,ppg</c>, which leaves the inputs to the source.</summary>
    public static ChannelChoice[] Parse(string text)
    {
        string[] items = text.Split(',');
        return items.Length <= MostChannels
            ? [.. items.Select(ParseItem)]
            : throw new UsageException($"--channels takes up to {MostChannels} channels, not {items.Length}.");
    }

    /// <summary>Where each choice stands among a device's inputs, from 0; with no input, at its own place.</summary>
    public static int[] Locate(ChannelChoice[] choices, IReadOnlyList<string> inputs, string source)
    {
        int[] places = [.. choices.Select((choice, place) => Locate(choice.Input ?? $"{place + 1}", inputs, source))];
        return places.Distinct().Count() == places.Length
            ? places
            : throw new UsageException("--channels names the same input twice; give each input once.");
    }

    private static ChannelChoice ParseItem(string item)
    {
        int equals = item.LastIndexOf('=');
        string? input = equals < 0 ? null : item[..equals].Trim();
        return item[(equals + 1)..].Trim().ToUpperInvariant() switch
        {
            "ECG" => new ChannelChoice(input, SignalKind.Ecg),
            "PPG" => new ChannelChoice(input, SignalKind.Ppg),
            _ => throw new UsageException($"--channels takes a list such as 1=ecg,2=ppg, not '{item}'."),
        };
    }

    private static int Locate(string input, IReadOnlyList<string> inputs, string source)
    {
        bool isNumber = int.TryParse(input, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        for (int place = 0; place < inputs.Count; place++)
        {
            if (isNumber ? number == place + 1 : inputs[place].Equals(input, StringComparison.OrdinalIgnoreCase))
            {
                return place;
            }
        }

        throw new UsageException(
            $"{source} has no channel '{input}'; give a number from 1 to {inputs.Count}, or one of "
            + $"{string.Join(", ", inputs)}.");
    }
}
