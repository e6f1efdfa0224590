namespace HrvEdge.Formats.Text.Tables;

/// <summary>Tells a table's rows from the titles, notes and column names above them.</summary>
internal sealed class LayoutFinder
{
    private const int MostLabels = 64;
    private const int Nearby = 8;

    private readonly FileBytes _bytes;
    private readonly string[] _lines;
    private readonly CellSplitter _splitter;

    // The last rows of the sample, which show what a row looks like, and the columns that most of them fill.
    private readonly string[][] _typical;
    private readonly int[] _filled;

    /// <summary>A dialect that knows the first line or the delimiter gives them.</summary>
    public LayoutFinder(FileBytes bytes, TextSample sample, int? firstLine, char? delimiter, bool isWaveform)
    {
        (_bytes, _lines) = (bytes, sample.Lines);
        string[] last = [.. Uncommented(firstLine ?? 0)];
        _splitter = new CellSplitter(delimiter ?? Delimiters.Of(last, isWaveform));
        _typical = [.. last.TakeLast(Delimiters.TypicalRows).Select(_splitter.Cells).Where(HasValues)];
        if (_typical.Length == 0)
        {
            throw sample.EndsInLongLine ? LineReader.TooLong(bytes) : bytes.Fault(_lines.Length > Limits.HeaderLines
                ? $"It has no numbers within the limit of {Limits.HeaderLines:N0} lines of header."
                : "It has no rows of numbers, so it holds neither samples nor intervals.");
        }

        if (IsOneLine(last))
        {
            _filled = [0];
            Layout = new RowLayout(Array.LastIndexOf(_lines, last[^1]), _splitter.Delimiter, 1, [], IsOneLine: true);
            Titles = ColumnTitles.In(_lines[..Layout.FirstLine], new CellSplitter(Delimiters.None), 1, 1);
            return;
        }

        _filled = FilledColumns();
        Layout = LayoutFrom(firstLine ?? FirstRow());
        Titles = Layout.Width == 0
            ? null
            : ColumnTitles.In(_lines[..Layout.FirstLine], _splitter, _filled.LastOrDefault() + 1, Layout.Width);

        // A column may stay empty until later.
        Layout = Layout with { Width = Math.Clamp(Titles?.Length ?? 0, Layout.Width, Limits.Channels) };
    }

    public RowLayout Layout { get; }

    /// <summary>The columns' names, or null if there is no header.</summary>
    public string[]? Titles { get; }

    private static bool HasValues(string[] cells) => cells.Any(Cells.HasValue);

    private IEnumerable<string> Uncommented(int first) => _lines.Skip(first).Where(line => !TextSample.IsComment(line));

    // The last line is a run of numbers, and no row or header above it is as wide.
    private bool IsOneLine(string[] lines) =>
        _splitter.Cells(lines[^1]) is { Length: > 2 } cells && cells[..3].All(Numbers.IsNumber)
        && _typical.SkipLast(1).All(row => 8 * row.Length < cells.Length)
        && (lines.Length == 1 || _splitter.Cells(lines[^2]).Length < cells.Length);

    private int[] FilledColumns()
    {
        int widest = _typical.Max(row => row.Length);
        return widest <= Limits.Channels
            ?
            [
                .. Enumerable.Range(0, widest)
                    .Where(column => 2 * CellsIn(column).Count(Cells.HasValue) >= _typical.Length),
            ]
            : throw _bytes.Fault(
                $"It has more than the limit of {Limits.Channels} columns; a channel must be a column.");
    }

    private IEnumerable<string> CellsIn(int column) =>
        _typical.Where(row => column < row.Length).Select(row => row[column]);

    private int FirstRow()
    {
        int first = Math.Max(0, Array.FindIndex(_lines, IsRow));

        // Pandas numbers the columns that have no name, and leaves that of its index empty.
        if (_splitter.Cells(_lines[0]) is ["", "0", ..] numbered
            && numbered.Index().Skip(1).All(cell => cell.Item == $"{cell.Index - 1}"))
        {
            return 1;
        }

        // Column names nearby settle it: a title above them may be a number, and the rows under them may start badly.
        for (int i = Math.Min(_lines.Length - 2, first + Nearby); i >= Math.Max(0, first - Nearby); i--)
        {
            if (AreNames(_lines[i]) && Array.IndexOf(_lines, _lines[i]) == i && (i < first || IsRow(_lines[i + 1])))
            {
                return _splitter.Cells(_lines[i + 1]).All(ColumnTitles.IsUnit) ? i + 2 : i + 1;
            }
        }

        return first;
    }

    private bool IsRow(string line)
    {
        string[] cells = TextSample.IsComment(line) ? [] : _splitter.Cells(line);
        int[] given = Array.FindAll(_filled, column => column < cells.Length && !Cells.IsMissing(cells[column]));
        return given.Length > 0
            && given.All(column =>
                Cells.KindOf(cells[column]) is { } kind
                && CellsIn(column).Reverse().Any(cell => Cells.KindOf(cell) == kind));
    }

    private bool AreNames(string line) =>
        !TextSample.IsComment(line) && _splitter.Cells(line) is var cells
        && _filled.All(column => cells.ElementAtOrDefault(column) is { } cell && Cells.IsName(cell))
        && cells.Any(ColumnRoles.IsKnownName) && !cells.All(ColumnTitles.IsUnit) && !line.Contains(':')
        && !(_splitter.Delimiter == Delimiters.None && line.AsSpan().TrimEnd(",;\t").ContainsAny(",;\t"));

    private RowLayout LayoutFrom(int first)
    {
        string[][] rows = [.. Uncommented(first).Select(_splitter.Cells).Where(HasValues)];
        string[] labels =
        [
            .. rows.SelectMany(row => row).Where(Cells.HasValue).Select(Cells.LabelOf).OfType<string>()
                .CountBy(label => label).Where(label => label.Value > 1).Select(label => label.Key).Take(MostLabels),
        ];

        // A garbled line may be wider than the table, so the widest few do not count.
        int width = rows.Select(row => row.Count(cell => labels.Length == 0 || Cells.LabelOf(cell) is null))
            .OrderDescending().ElementAtOrDefault(rows.Length / 200);
        return new RowLayout(first, _splitter.Delimiter, Math.Min(width, Limits.Channels), labels);
    }
}
