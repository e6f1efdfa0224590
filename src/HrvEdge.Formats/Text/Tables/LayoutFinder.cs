using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text.Tables;

/// <summary>Tells a table's rows from the titles, notes and column names above them.</summary>
internal static class LayoutFinder
{
    // The last lines of a sample show what a row looks like.
    private const int TypicalRows = 40;

    /// <summary>The layout and the column names. A dialect that knows the first line or the delimiter gives them.</summary>
    public static (RowLayout Layout, string[]? Titles) Find(
        FileBytes bytes, TextSample sample, int? firstLine, char? knownDelimiter, bool mayBeWaveform)
    {
        string[] body = [.. sample.Lines.Skip(firstLine ?? 0).Where(line => !TextSample.IsComment(line))];
        var splitter = new CellSplitter(knownDelimiter ?? Delimiters.Of(body, mayBeWaveform));
        string[][] typical = [.. body.TakeLast(TypicalRows).Select(splitter.Cells).Where(row => row.Any(Delimiters.HasValue))];
        if (typical.Length == 0)
        {
            throw bytes.Fault(sample.EndsInLongLine
                ? $"A line is longer than the limit of {Limits.LineCharacters:N0} characters."
                : sample.Lines.Length > Limits.HeaderLines
                ? $"It has no numbers within the limit of {Limits.HeaderLines:N0} lines of header."
                : "It has no rows of numbers, so it holds neither samples nor intervals.");
        }

        string[] last = typical[^1];
        if ((last.Length > 2 && typical.SkipLast(1).All(row => row.Length * 8 < last.Length) && last.Take(100).Count(Numbers.IsNumber) > 2
            && Array.LastIndexOf(sample.Lines, body[^1]) is int only && splitter.Cells(body[^1]).Length == last.Length
            && (body.Length < 2 || splitter.Cells(body[^2]).Length < last.Length)))
        {
            string[]? title = only > 0 && IsName(sample.Lines[only - 1]) ? [Printable.Of(sample.Lines[only - 1])] : null;
            return (new RowLayout(only, splitter.Delimiter, 1, [], IsOneLine: true), title);
        }

        if (typical.Max(row => row.Length) > Limits.Channels)
        {
            throw bytes.Fault($"It has more than the limit of {Limits.Channels} columns; put each channel in a column.");
        }

        int[] filled = [.. Enumerable.Range(0, typical.Max(row => row.Length)).Where(column =>
            typical.Count(row => column < row.Length && Delimiters.HasValue(row[column])) * 2 >= typical.Length)];
        int first = firstLine ?? FirstRow(sample.Lines, splitter, filled);
        string[][] rows = [.. sample.Lines.Skip(first).Where(line => !TextSample.IsComment(line)).Select(splitter.Cells)];
        string[] labels = LabelsIn(rows);

        // A garbled line may be wider than the table, so the widest few do not count.
        int width = rows.Select(row => row.Count(cell => labels.Length == 0 || CellSplitter.LabelEnd(cell) < 0))
            .OrderDescending().ElementAtOrDefault(rows.Length / 200);
        string[]? titles = labels.Length > 0 && width == 0 ? null : Titles(sample.Lines[..first], splitter, filled, width);
        width = Math.Min(Math.Max(width, titles?.Length ?? 0), Limits.Channels);
        return (new RowLayout(first, splitter.Delimiter, width, labels), titles);
    }

    private static int FirstRow(string[] lines, CellSplitter splitter, int[] filled)
    {
        int first = Array.FindIndex(lines, IsRow);

        // A title can be a number, such as a year. Column names that follow soon, and for the first time, show that.
        for (int i = first + 1; first >= 0 && i < Math.Min(lines.Length - 1, first + 8); i++)
        {
            string[] cells = splitter.Cells(lines[i]);
            if (AreNames(cells, filled) && IsRow(lines[i + 1]) && !lines.AsSpan(0, i).Contains(lines[i]) && !TextSample.IsComment(lines[i])
                && (filled.Length > 1 || ColumnRoles.IsKnownName(cells[0])))
            {
                return i + 1;
            }
        }

        return first >= 0 ? first : 0;

        bool IsRow(string line) => !TextSample.IsComment(line) && splitter.Cells(line) is var cells
            && cells.Where((cell, i) => Delimiters.HasValue(cell) && (filled.Length == 0 || filled.Contains(i))).Any()
            && filled.All(i => i >= cells.Length || Delimiters.HasValue(cells[i]) || IsMissing(cells[i]))
            && (CellSplitter.LabelEnd(cells[0]) < 0 || lines.Count(other => other.StartsWith(cells[0][..CellSplitter.LabelEnd(cells[0])], StringComparison.Ordinal)) > 2);
    }

    private static string[] LabelsIn(string[][] rows) =>
    [
        .. rows.SelectMany(row => row).Where(cell => CellSplitter.LabelEnd(cell) > 0 && Delimiters.HasValue(cell) && !Stamps.IsStamp(cell))
            .CountBy(cell => cell[..CellSplitter.LabelEnd(cell)].Trim())
            .Where(label => label.Value > 1).Select(label => label.Key).Take(64),
    ];

    private static string[]? Titles(string[] above, CellSplitter splitter, int[] filled, int width)
    {
        // Of the last few lines, the first with a name over each filled column; units and rules may come under it.
        string[][] candidates = [.. above.TakeLast(4)
            .Where(line => !TextSample.IsComment(line) || line.AsSpan().IndexOfAny(':', '=') < 0)
            .Select(line => line.TrimStart('#', '%', '/'))
            .Select(line => splitter.Cells(splitter.Delimiter == ' ' ? line.Replace(" (", "(").Replace(" [", "[") : line))
            .Where(cells => cells.Any(cell => cell.Any(char.IsLetter)))];
        string[]? units = candidates is [.., _, var under] && under.All(IsUnit) ? under : null;
        string[]? names = candidates.SkipLast(units is null ? 0 : 1).LastOrDefault();
        bool fits = names is not null && names.Length > filled.DefaultIfEmpty().Max()
            && (splitter.Delimiter != ' ' || names.Length == width) && (width > 1 || IsName(names[0]));
        return !fits ? null : [.. names!.Select((name, i) =>
            Printable.Of(Closed(name) + (units?.ElementAtOrDefault(i) is [_, ..] unit ? $" [{unit.Trim('(', ')')}]" : "")))];
    }

    private static string Closed(string name) => name.Contains('[') && !name.Contains(']') ? name + "]" : name;

    private static bool AreNames(string[] cells, int[] filled) =>
        filled.Length > 0 && filled.All(i => i < cells.Length && cells[i].Any(char.IsLetter) && !Delimiters.HasValue(cells[i]) && !IsMissing(cells[i]));

    // Over a single column, a sentence is a title and no name.
    private static bool IsName(string text) => ChannelNames.Words(text).Length is > 0 and <= 4 && !text.Contains(':');

    private static bool IsUnit(string cell) =>
        cell.Trim('(', ')').ToLowerInvariant() is var unit && (TimeUnits.SecondsIn(unit) is not null
        || ChannelNames.VoltsIn(unit) is not null || unit is "" or "-" or "au" or "a.u." or "nu" or "mmhg" or "bpm" or "adu" or "%"
        || unit.Contains("mm:ss", StringComparison.Ordinal) || unit.EndsWith(" sec", StringComparison.Ordinal));

    private static bool IsMissing(string cell) =>
        cell.ToLowerInvariant() is "" or "nan" or "na" or "n/a" or "#n/a" or "null" or "none" or "-" or "--" or "!";
}
