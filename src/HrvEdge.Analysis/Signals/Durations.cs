using System.Globalization;

namespace HrvEdge.Analysis.Signals;

/// <summary>Durations as users type them: seconds, or a number with ms, s, m, h or d.</summary>
internal static class Durations
{
    private const double LongestSeconds = 3650 * 86400.0;

    private static readonly (string Suffix, double Seconds)[] Units =
        [("ms", 0.001), ("min", 60), ("s", 1), ("m", 60), ("h", 3600), ("d", 86400), ("", 1)];

    /// <summary>Reads a duration of zero or more; <paramref name="option"/> names it in the error.</summary>
    public static TimeSpan Parse(string text, string option)
    {
        string trimmed = text.Trim();
        (string suffix, double unit) = Units.First(u => trimmed.EndsWith(u.Suffix, StringComparison.OrdinalIgnoreCase));
        if (double.TryParse(trimmed[..^suffix.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number * unit is >= 0 and <= LongestSeconds)
        {
            return FromMicroseconds((long)Math.Round(number * unit * 1e6));
        }

        throw new UsageException($"{option} takes a duration of up to ten years, such as 90, 5m or 24h, not '{text}'.");
    }

    public static long ToMicroseconds(this TimeSpan duration) => duration.Ticks / TimeSpan.TicksPerMicrosecond;

    public static TimeSpan FromMicroseconds(long microseconds) => new(microseconds * TimeSpan.TicksPerMicrosecond);
}
