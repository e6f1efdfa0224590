using System.Buffers;
using System.Globalization;

namespace HrvEdge.Formats.Text.Tables;

/// <summary>Reads cells that hold a time of day, with or without a date.</summary>
internal static class Stamps
{
    public const double Day = 86400;

    private static readonly SearchValues<char> Clock = SearchValues.Create("0123456789:.,");

    public static bool IsStamp(string cell) => TryParse(cell, out _, out _);

    /// <summary>A date with the year first and a time, as a device's header gives them.</summary>
    public static DateTime? StartOf(string? text) =>
        text is not null && TryParse(text.Trim(), out double seconds, out _) && seconds >= 2 * Day
            ? DateTime.UnixEpoch.AddSeconds(seconds + ZoneOf(text.AsSpan(text.IndexOf(':'))))
            : null;

    /// <summary>
    /// Gives seconds since 1970 if the date has its year first, and else since midnight: 01/02 could be either of two
    /// days, and only the steps between rows matter. <c>33:47.2</c> is minutes and seconds.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double seconds, out int decimals)
    {
        (seconds, decimals) = (0, 0);
        int colon = cell.IndexOf(':');
        if (colon < 1 || cell.Length > 48)
        {
            return false;
        }

        int start = cell[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        ReadOnlySpan<char> date = cell[..start];
        ReadOnlySpan<char> clock = cell[start..];
        ReadOnlySpan<char> rest = clock[(clock.IndexOfAnyExcept(Clock) is >= 0 and int end ? end : clock.Length)..];
        clock = clock[..^rest.Length];
        int second = clock.LastIndexOf(':');
        if (clock.Count(':') == 3)
        {
            // Some loggers put a colon before the fraction of a second too.
            Span<char> mended = stackalloc char[cell.Length];
            cell.CopyTo(mended);
            mended[start + second] = '.';
            return clock.Length - second > 3 && TryParse(mended, out seconds, out decimals);
        }

        if (!TryWhole(cell[start..colon], out int first) || date.ContainsAny(",;\t|") || rest.ContainsAny(",;\t|.")
            || clock[(second + 1)..] is not ([_, _] or [_, _, '.' or ',', ..] or [_, '.', ..])
            || !Numbers.TryParse(clock[(second + 1)..], default, out double last, out decimals))
        {
            return false;
        }

        if (second == colon - start)
        {
            seconds =
                clock.ContainsAny('.', ',') || date.IsEmpty ? (first * 60.0) + last : ((first * 60.0) + last) * 60;
        }
        else if (TryWhole(clock[(colon - start + 1)..second], out int minutes))
        {
            bool isAfternoon = rest.Contains("pm", StringComparison.OrdinalIgnoreCase);
            int hours = isAfternoon || rest.Contains("am", StringComparison.OrdinalIgnoreCase) ? first % 12 : first;
            seconds = ((((hours + (isAfternoon ? 12.0 : 0)) * 60) + minutes) * 60) + last;
        }
        else
        {
            return false;
        }

        seconds += (DaysSince1970(date) * Day) - ZoneOf(rest);
        return true;
    }

    private static int DaysSince1970(ReadOnlySpan<char> date)
    {
        date = date.TrimEnd("Tt _");
        int split = date.LastIndexOfAny("-/.");
        return date.Length >= 8 && split > 5 && TryWhole(date[..4], out int year) && year is >= 1970 and < 3000
            && TryWhole(date[5..split], out int month) && month is >= 1 and <= 12
            && TryWhole(date[(split + 1)..], out int day) && day is >= 1 and <= 31
                ? new DateOnly(year, month, 1).DayNumber + day - 1 - new DateOnly(1970, 1, 1).DayNumber
                : 0;
    }

    private static double ZoneOf(ReadOnlySpan<char> text) =>
        text.LastIndexOfAny('+', '-') is >= 0 and int sign && text[(sign + 1)..] is { Length: 4 or 5 } zone
        && TryWhole(zone[..2], out int hours) && TryWhole(zone[^2..], out int minutes)
            ? (text[sign] == '-' ? -60 : 60) * ((hours * 60) + minutes)
            : 0;

    private static bool TryWhole(ReadOnlySpan<char> text, out int value) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value) && text.Length <= 5;
}
