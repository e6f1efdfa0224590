using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text.Tables;

/// <summary>Finds the column names in the lines above a table's rows.</summary>
internal static class ColumnTitles
{
    /// <summary>
    /// The names, with the units from a line under them; null unless the first few columns all have one.
    /// </summary>
    public static string[]? In(string[] above, CellSplitter splitter, int needed, int width)
    {
        string[][] worded =
        [
            .. above.TakeLast(4)
                .Where(line => !TextSample.IsComment(line) || !line.ContainsAny(':', '='))
                .Select(line => line.TrimStart('#', '%', '/'))
                .Select(line => splitter.Delimiter == ' ' ? line.Replace(" (", "(").Replace(" [", "[") : line)
                .Select(splitter.Cells)
                .Where(cells => cells.Any(cell => cell.Any(char.IsLetter))),
        ];
        string[] units = worded is [.., _, var under] && under.All(IsUnit) ? under : [];
        string[] names = worded.SkipLast(units is [] ? 0 : 1).LastOrDefault() ?? [];

        // A sentence is no header, though it may have a word for each column, or stand over the only one.
        bool isSentence =
            (splitter.Delimiter == ' ' && names.Length != width)
            || (
                width == 1
                && names is [string only, ..]
                && (only.Contains(':') || ChannelNames.Words(only).Length > 4));
        return names.Length < needed || isSentence
            ? null
            : [.. names.Select((name, i) => Title(name, units.ElementAtOrDefault(i)))];
    }

    // The splitter has taken a closing bracket for padding.
    private static string Title(string name, string? unit) =>
        Printable.Of(
            name
                + (name.Contains('[') && !name.Contains(']') ? "]" : "")
                + (unit is [_, ..] ? $" [{unit.Trim('(', ')')}]" : ""));

    public static bool IsUnit(string cell)
    {
        string unit = cell.Trim('(', ')').ToLowerInvariant();
        return (TimeUnits.SecondsIn(unit) ?? ChannelNames.VoltsIn(unit)) is not null
            || unit is "" or "-" or "au" or "a.u." or "nu" or "mmhg" or "bpm" or "adu" or "%" or "no_units"
            || unit.Contains("mm:ss", StringComparison.Ordinal) || unit.EndsWith(" sec", StringComparison.Ordinal);
    }
}
