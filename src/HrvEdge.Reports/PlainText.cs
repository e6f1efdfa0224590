using HrvEdge.Reports.Model;

namespace HrvEdge.Reports;

/// <summary>Writes a report's words and tables for a terminal, without its figures or explanations.</summary>
internal static class PlainText
{
    private const int Width = 110;

    public static void Write(Report report, TextWriter output)
    {
        output.WriteLine($"{report.Title}: {report.Subject}");
        Block? previous = null;
        foreach (Block block in report.Blocks)
        {
            IEnumerable<string> lines = block switch
            {
                Heading heading => ["", heading.Text],
                Paragraph paragraph => Wrapped(paragraph.Text),
                Table table => [.. previous is Heading or null ? [] : (string[])[""], .. Lines(table)],
                _ => [],
            };
            foreach (string line in lines)
            {
                output.WriteLine(line.TrimEnd());
            }

            previous = block;
        }
    }

    private static IEnumerable<string> Lines(Table table)
    {
        int columns = table.Columns.Count - (table.Columns[^1].Look == Look.Muted ? 1 : 0);
        bool hasValues = table.Rows.Any(row => row.Cells.Count > 1);
        var header = new Row([.. table.Columns.Select(column => column.Title).Take(hasValues ? columns : 1)]);
        Row[] rows = table.HasHeader ? [header, .. table.Rows] : [.. table.Rows];
        int[] widths = [.. Enumerable.Range(0, columns)
            .Select(i => rows.Max(row => row.Cells.ElementAtOrDefault(i)?.Length ?? 0))];
        string Padded(string cell, int i) =>
            "  " + (table.Columns[i].Look == Look.Number ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]));

        return rows.SelectMany(row => row.Cells.Count == 0
            ? Wrapped(row.Withheld!)
            : [$"{string.Concat(row.Cells.Take(columns).Select(Padded))}  {row.Withheld}"]);
    }

    private static List<string> Wrapped(string text)
    {
        List<string> lines = [" "];
        foreach (string word in text.Split(' '))
        {
            if (lines[^1].Length + word.Length >= Width)
            {
                lines.Add(" ");
            }

            lines[^1] += " " + word;
        }

        return lines;
    }
}
