using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Text.Dialects;

namespace HrvEdge.Formats.Text.Tables;

/// <summary>A text file as columns of values, however it was saved.</summary>
internal sealed class TextTable
{
    private const int RowsLookedAt = 4000;
    private const int CellsLookedAt = 200_000;

    private readonly RowLayout _layout;

    public TextTable(FileBytes bytes, TextSample sample, Dialect dialect, bool isWaveform)
    {
        (Bytes, Dialect) = (bytes, dialect);
        var found = new LayoutFinder(bytes, sample, dialect.FirstLine, dialect.Delimiter, isWaveform);
        _layout = found.Layout;
        Preamble = sample.Lines[.._layout.FirstLine];
        string[]? titles = dialect.Titles?.Invoke(_layout.Width) ?? found.Titles;
        NamedColumns = titles?.Length;
        HasHeader = titles is not null || _layout.Labels.Length > 0;

        List<string>[] cells =
        [
            .. Enumerable.Range(0, _layout.Width + _layout.Labels.Length).Select(_ => new List<string>()),
        ];
        RowReader rows = Rows();
        for (int row = 0; row < RowsLookedAt && row * cells.Length < CellsLookedAt && rows.Next(); row++)
        {
            for (int column = 0; column < cells.Length; column++)
            {
                if (rows[column] is { IsEmpty: false } cell)
                {
                    cells[column].Add(Printable.Of(cell));
                }
            }
        }

        Columns =
        [
            .. cells.Select(
                (first, i) =>
                    new TextColumn(
                        i,
                        i < _layout.Width
                            ? titles?.ElementAtOrDefault(i)
                            : Printable.Of(_layout.Labels[i - _layout.Width]),
                        [.. first])),
        ];
    }

    public FileBytes Bytes { get; }

    public Dialect Dialect { get; }

    /// <summary>The lines above the rows.</summary>
    public string[] Preamble { get; }

    public bool HasHeader { get; }

    /// <summary>How many columns the header names.</summary>
    public int? NamedColumns { get; }

    public TextColumn[] Columns { get; }

    public BeatFile NewBeatFile(string plainFormat) =>
        new(Bytes, Dialect.Name ?? plainFormat) { StartTime = Dialect.StartTime };

    /// <summary>Starts again at the first row.</summary>
    public RowReader Rows() => new(Bytes, _layout);
}
