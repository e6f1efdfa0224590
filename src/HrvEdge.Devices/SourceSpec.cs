using HrvEdge.Analysis;

namespace HrvEdge.Devices;

/// <summary>One <c>--source</c>, with the settings that every source has taken out of its text.</summary>
/// <param name="Name">What stands before the colon.</param>
/// <param name="Argument">What is left of the rest.</param>
/// <param name="Options">With the source's own <c>rate=</c>, <c>ecg=</c> and <c>ppg=</c>.</param>
internal sealed record SourceSpec(string Name, string Argument, SourceOptions Options)
{
    /// <summary>Stands between sources in one text.</summary>
    public const char Separator = ';';

    /// <summary>Splits only before a source's name, so that the separator can still be part of a file's name.</summary>
    public static string[] Split(string text, Func<string, bool> isName)
    {
        List<string> specs = [];
        foreach (string piece in text.Split(Separator))
        {
            bool mayBePath = specs.Count > 0 && specs[^1].StartsWith("replay:", StringComparison.OrdinalIgnoreCase);
            if (mayBePath && !isName(piece.Split(':')[0].Trim()))
            {
                specs[^1] += Separator + piece;
            }
            else
            {
                specs.Add(piece.TrimStart());
            }
        }

        return [.. specs];
    }

    public static SourceSpec Parse(string text, SourceOptions options)
    {
        string[] parts = text.Split(':', 2);
        string name = parts[0].Trim();
        List<string> rest = [], channels = [];
        foreach (string item in parts.ElementAtOrDefault(1)?.Split(',') ?? [])
        {
            string[] setting = item.Split('=', 2, StringSplitOptions.TrimEntries);
            switch (setting.Length == 2 ? setting[0].ToUpperInvariant() : null)
            {
                case "ECG" or "PPG":
                    channels.Add($"{setting[1]}={setting[0]}");
                    break;
                case "RATE":
                    double hertz = new SourceSettings(name, item).Number("rate", 0, 1, 100_000);
                    options = options with { RateHz = hertz };
                    break;
                default:
                    rest.Add(item);
                    break;
            }
        }

        if (channels.Count > 0)
        {
            options = options.Channels is null
                ? options with { Channels = string.Join(',', channels) }
                : throw new UsageException($"The inputs of {name} are named both there and by --channels; drop one.");
        }

        return new SourceSpec(name, string.Join(',', rest), options);
    }
}
