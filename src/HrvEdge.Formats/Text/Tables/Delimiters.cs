using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text.Tables;

/// <summary>Works out what parts the cells of a table.</summary>
internal static class Delimiters
{
    /// <summary>Stands for the delimiter of a table of one column.</summary>
    public const char None = '\n';

    /// <summary>So many of the last rows of a sample show what a row looks like.</summary>
    public const int TypicalRows = 40;

    private const string Candidates = "\n\t;|, ";

    /// <summary>
    /// The one that gives most cells with a value; of equals, the one less likely to be inside a number.
    /// </summary>
    public static char Of(string[] rows, bool isWaveform)
    {
        char best = Candidates.MaxBy(candidate =>
        {
            var splitter = new CellSplitter(candidate);
            return rows.TakeLast(TypicalRows)
                .Sum(row => splitter.Cells(row[..Math.Min(row.Length, 1 << 12)]).Count(Cells.HasValue));
        });
        return best is ',' or ' ' && IsInsideNumbers(rows, best, isWaveform) ? None : best;
    }

    // "0,812" is one number or two. No program pads a second whole number with zeros, or writes -0.
    private static bool IsInsideNumbers(string[] rows, char mark, bool isWaveform)
    {
        string[] numeric = [.. rows.Select(row => row.Trim()).Where(row => row.Split(mark).Any(Numbers.IsNumber))];
        string[][] parts = [.. numeric.Where(Numbers.IsNumber).Select(row => row.Split(mark))];
        if (parts.Length < 0.9 * numeric.Length || parts.Length == 0 || parts.Any(row => row[0].Contains('.')))
        {
            return false;
        }

        return parts.Any(row => row is ["-0", _] or [_, ['0', _, ..]])
            || parts.Count(row => row.Length == 1) > parts.Length / 2
            || (mark == ',' && !isWaveform && parts.All(row => row[0] is "0" or "1" or "2")
                && !rows.Any(NamesIntervalsSecond));
    }

    private static bool NamesIntervalsSecond(string row) =>
        row.Split(',') is [_, string second] && ChannelNames.NamesIntervals(ChannelNames.Words(second));
}
