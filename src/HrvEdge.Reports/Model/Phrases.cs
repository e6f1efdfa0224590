using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Formats;

namespace HrvEdge.Reports.Model;

/// <summary>The wording that reports and figures share.</summary>
internal static class Phrases
{
    public static string Withheld(string reason) => $"Withheld: {reason}.";

    public static string Fixed(double value, int decimals) =>
        (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture);

    public static string Percent(double value) => $"{Wording.Short(Math.Round(value, 1))} %";

    public static string WithUnit(string label, string unit) => unit.Length == 0 ? label : $"{label} ({unit})";

    /// <summary>A name from the outputs, such as lead_off, as words.</summary>
    public static string Spaced(string name) => name.Replace('_', ' ');

    /// <summary>Such as 4:05, 1:04:05 or 4:05.25.</summary>
    public static string Clock(double seconds)
    {
        var time = TimeSpan.FromMilliseconds(Math.Round(1000 * seconds));
        string minutes = time.TotalHours >= 1 ? $"{(long)time.TotalHours}:{time.Minutes:D2}" : $"{time.Minutes}";
        return $"{minutes}:{time.Seconds:D2}" + $".{time.Milliseconds:D3}".TrimEnd('0').TrimEnd('.');
    }

    /// <summary>What was read and how its beats were found.</summary>
    public static string Signal(InputSummary input, string? detector) => input.RateHz is double rate
        ? $"{input.Signal.ToUpperInvariant()}, channel {input.Channel}, {Wording.Short(rate)} Hz, "
            + $"{detector?.ToLowerInvariant() ?? Detectors.Default} detector"
        : "Beats as the file gives them";

    public static string Span(TimeSpan start, TimeSpan end) =>
        Wording.Duration((end - start).TotalSeconds)
            + (start > TimeSpan.Zero ? $", from {Clock(start.TotalSeconds)}" : "");
}
