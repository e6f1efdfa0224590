using System.Globalization;

namespace HrvEdge.Analysis.Metrics;

/// <summary>Numbers as people read them, in any locale.</summary>
internal static class Wording
{
    /// <summary>The two largest units that apply, such as "45 s", "5 min" or "22 h 35 min".</summary>
    public static string Duration(double seconds)
    {
        long whole = (long)Math.Round(seconds);
        return whole switch
        {
            < 60 => string.Create(CultureInfo.InvariantCulture, $"{seconds:0.#} s"),
            < 3600 => Pair(whole / 60, "min", whole % 60, "s"),
            _ => Pair(whole / 3600, "h", whole % 3600 / 60, "min"),
        };
    }

    /// <summary>A value to about four digits, for reading.</summary>
    public static string Short(double value) =>
        Round(value, 4).ToString("0.#######", CultureInfo.InvariantCulture);

    /// <summary>Rounds to significant digits, but never before the decimal point or past the ninth place.</summary>
    public static double Round(double value, int digits)
    {
        double places = digits - 1 - Math.Floor(Math.Log10(Math.Abs(value)));
        double rounded = Math.Round(value, (int)Math.Clamp(places, 0, 9));

        // Negative zero would be written with its sign.
        return rounded == 0 ? 0 : rounded;
    }

    private static string Pair(long large, string largeUnit, long small, string smallUnit) =>
        small == 0 ? $"{large} {largeUnit}" : $"{large} {largeUnit} {small} {smallUnit}";
}
