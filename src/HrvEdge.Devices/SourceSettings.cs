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
        Take(name, usual, value => value >= least && value <= most, $"a number from {least} to {most}");

    public int WholeNumber(string name, int usual, int most) => (int)Take(
        name, usual, value => double.IsInteger(value) && value >= 0 && value <= most, $"a whole number up to {most}");

    /// <summary>One of a few values, of which the first is the usual one.</summary>
    public int OneOf(string name, params int[] values) =>
        (int)Take(name, values[0], value => values.Any(v => v == value), string.Join(" or ", values));

    /// <summary>Fails if a setting was given that has not been asked for.</summary>
    public void RefuseOthers()
    {
        if (_given.Keys.FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"{_source} has no setting '{unknown}'; it has {string.Join(", ", _known)}.");
        }
    }

    private double Take(string name, double usual, Func<double, bool> isAllowed, string allowed)
    {
        _known.Add(name);
        if (!_given.Remove(name, out string? text))
        {
            return usual;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && isAllowed(value)
            ? value
            : throw new UsageException($"The setting '{name}' of {_source} takes {allowed}, not '{text}'.");
    }
}
