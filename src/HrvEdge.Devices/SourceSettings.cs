using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Devices.Gpio;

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

    /// <summary>One of a few values, of which the first is the usual one.</summary>
    public double OneOf(string name, params double[] values) =>
        Take(name, values[0], values.Contains, string.Join(" or ", values));

    /// <summary>An I2C address among so many from the usual one.</summary>
    public int Address(int usual, int count) => (int)Take(
        "address",
        usual,
        value => Enumerable.Range(usual, count).Any(address => address == value),
        $"0x{usual:X2} to 0x{usual + count - 1:X2}");

    /// <summary>A GPIO number, or null if none is given.</summary>
    public int? Pin(string name) => (int)Take(
        name, -1, value => double.IsInteger(value) && value is >= 0 and <= Pins.Highest, Pins.Rule) is >= 0 and int pin
        ? pin
        : null;

    /// <summary>Fails if a setting was given that has not been asked for.</summary>
    public void RefuseOthers()
    {
        if (_given.Keys.FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"{_source} has no setting '{unknown}'; it has {string.Join(", ", _known)}.");
        }
    }

    private static double? Parse(string text) => text.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
        ? byte.TryParse(text[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out byte b) ? b : null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    private double Take(string name, double usual, Func<double, bool> isAllowed, string allowed)
    {
        _known.Add(name);
        if (!_given.Remove(name, out string? text))
        {
            return usual;
        }

        return Parse(text) is double value && isAllowed(value)
            ? value
            : throw new UsageException($"The setting '{name}' of {_source} takes {allowed}, not '{text}'.");
    }
}
