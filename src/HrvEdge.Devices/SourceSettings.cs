using System.Globalization;
using HrvEdge.Analysis;

namespace HrvEdge.Devices;

/// <summary>The <c>name=number,…</c> list after a source's name.</summary>
internal sealed class SourceSettings
{
    private readonly string _source;
    private readonly Dictionary<string, string> _given = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _known = [];

    public SourceSettings(string source, string text)
    {
        _source = source;
        foreach (string item in text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            string[] parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            _given[parts[0]] = parts.Length == 2 ? parts[1] : "";
        }
    }

    public double Number(string name, double usual, double least, double most) =>
        Take(name, usual, least, most, NumberStyles.Float, "a number");

    public int WholeNumber(string name, int usual, int least, int most) =>
        (int)Take(name, usual, least, most, NumberStyles.Integer, "a whole number");

    /// <summary>Fails if a setting was given that has not been asked for.</summary>
    public void RefuseOthers()
    {
        if (_given.Keys.FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"{_source} has no setting '{unknown}'; it has {string.Join(", ", _known)}.");
        }
    }

    private double Take(string name, double usual, double least, double most, NumberStyles style, string what)
    {
        _known.Add(name);
        if (!_given.Remove(name, out string? text))
        {
            return usual;
        }

        return double.TryParse(text, style, CultureInfo.InvariantCulture, out double value)
            && value >= least && value <= most
            ? value
            : throw new UsageException($"{_source}:{name}= takes {what} from {least} to {most}, not '{text}'.");
    }
}
