namespace HrvEdge.Formats.Text.Tables;

/// <summary>Goes through a table's rows without allocating. Blank lines and comments are no rows.</summary>
internal sealed class RowReader
{
    private readonly FileBytes _bytes;
    private readonly RowLayout _layout;
    private readonly LineReader _lines;
    private readonly CellSplitter _splitter;
    private readonly Range[] _cells;
    private bool _isCutShort;

    public RowReader(FileBytes bytes, RowLayout layout)
    {
        (_bytes, _layout) = (bytes, layout);
        _lines = new LineReader(bytes);
        _splitter = new CellSplitter(layout.IsOneLine ? Delimiters.None : layout.Delimiter);
        _cells = new Range[layout.Width + layout.Labels.Length];
        for (int skipped = 0; skipped < layout.FirstLine && _lines.Next();)
        {
            skipped += TextSample.IsBlank(_lines.Line) ? 0 : 1;
        }

        _lines.AlsoEndsLine = layout.IsOneLine ? layout.Delimiter : '\n';
    }

    /// <summary>Whether the row has only labelled cells, such as a serial log's occasional <c>BPM: 72</c>.</summary>
    public bool IsAllLabelled { get; private set; }

    public ReadOnlySpan<char> this[int column] => _lines.Line[_cells[column]];

    public bool Next()
    {
        while (_lines.Next())
        {
            ReadOnlySpan<char> line = _lines.Line;
            if (_lines.IsTooLong)
            {
                throw LineReader.TooLong(_bytes);
            }

            if (line is [>= '0' and <= '9', ..] || !(TextSample.IsBlank(line) || TextSample.IsComment(line)))
            {
                Place(line, _splitter.Split(line));
                return true;
            }
        }

        return false;
    }

    /// <summary>The column's value in this row; null where the cell is empty or holds none.</summary>
    public double? ValueOf(TextColumn column) =>
        column.TryRead(this[column.Index], out double value, out _) ? value : null;

    /// <summary>After the last row, says whether the file ended in the middle of it.</summary>
    public void NoteIfCutShort(Action<string> note)
    {
        if (_isCutShort)
        {
            note("It is cut short in its last row; what it holds is used.");
        }
    }

    private void Place(ReadOnlySpan<char> line, ReadOnlySpan<Range> found)
    {
        Array.Clear(_cells);
        int placed = 0;
        bool hasLabel = false;
        foreach (Range cell in found)
        {
            if (_layout.Labels.Length > 0 && Cells.LabelEnd(line[cell]) is > 0 and int end)
            {
                hasLabel = true;
                PlaceLabelled(line, cell, end);
            }
            else if (placed < _layout.Width)
            {
                _cells[placed++] = cell;
            }
        }

        IsAllLabelled = hasLabel && (placed == 0 || (placed == 1 && line[_cells[0]].Contains(':')));
        _isCutShort = _lines.IsUnfinished && placed < _layout.Width && line[^1] != _layout.Delimiter && !hasLabel;
    }

    private void PlaceLabelled(ReadOnlySpan<char> line, Range cell, int labelEnd)
    {
        for (int i = 0; i < _layout.Labels.Length; i++)
        {
            if (line[cell][..labelEnd].Trim().SequenceEqual(_layout.Labels[i]))
            {
                int length = line[cell][(labelEnd + 1)..].TrimStart().Length;
                _cells[_layout.Width + i] = (cell.End.Value - length)..cell.End;
            }
        }
    }
}
