namespace HrvEdge.Formats.Text.Tables;

/// <summary>Finds the cells of a line, less their quotes and padding. A space stands for any run of blanks.</summary>
internal sealed class CellSplitter(char delimiter)
{
    // The Arduino IDE starts each line of a serial log with "12:34:56.789 -> ".
    private const int MonitorStampLength = 12;
    private const string MonitorArrow = " -> ";

    private Range[] _cells = new Range[8];

    public char Delimiter { get; } = delimiter;

    public string[] Cells(string line) => Array.ConvertAll(Split(line).ToArray(), cell => line[cell]);

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<Range> Split(ReadOnlySpan<char> line)
    {
        int count = 0;
        int at = 0;
        if (line.Length > MonitorStampLength && line[2] == ':' && line[MonitorStampLength..].StartsWith(MonitorArrow))
        {
            _cells[count++] = ..MonitorStampLength;
            at = MonitorStampLength + MonitorArrow.Length;
        }

        while (true)
        {
            while (at < line.Length && line[at] is ' ' or '\t' && (line[at] != Delimiter || Delimiter == ' '))
            {
                at++;
            }

            if (at >= line.Length)
            {
                return _cells.AsSpan(0, count);
            }

            if (count == _cells.Length)
            {
                Array.Resize(ref _cells, 2 * count);
            }

            int end = EndOfCell(line, at);
            _cells[count++] = Trimmed(line, at, end);
            at = end + 1;
        }
    }

    private int EndOfCell(ReadOnlySpan<char> line, int at)
    {
        for (bool isQuoted = false, mayQuote = line[at] == '"'; at < line.Length; at++)
        {
            char c = line[at];
            isQuoted ^= mayQuote && c == '"';

            // Among blanks, a label keeps the value that follows it.
            if (!isQuoted && (Delimiter == ' ' ? c is ' ' or '\t' && line[at - 1] is not (':' or '=') : c == Delimiter))
            {
                break;
            }
        }

        return at;
    }

    private static Range Trimmed(ReadOnlySpan<char> line, int start, int end)
    {
        while (start < end && IsPadding(line[start]))
        {
            start++;
        }

        while (start < end && IsPadding(line[end - 1]))
        {
            end--;
        }

        return start..end;
    }

    // Brackets go too, for lists such as [1, 2, 3].
    private static bool IsPadding(char c) => c is <= ' ' or '"' or '\'' or '[' or ']' or '\u00A0' or '\u200B';
}
