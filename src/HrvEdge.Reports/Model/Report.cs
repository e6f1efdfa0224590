using HrvEdge.Reports.Charts;

namespace HrvEdge.Reports.Model;

/// <summary>
/// What a report says, whatever its format. All of its text is plain, and is escaped where it is written.
/// </summary>
internal sealed record Report(string Title, string Subject, IReadOnlyList<Block> Blocks)
{
    /// <summary>The width of the content in pixels of 1/96 inch, which fits both A4 and Letter.</summary>
    public const int Width = 700;

    /// <summary>Between figures, and between tiles.</summary>
    public const int Gutter = 20;

    public static string Footer { get; } =
        $"HrvEdge {typeof(Report).Assembly.GetName().Version!.ToString(3)}. For research; not a medical device.";
}

internal abstract record Block;

internal sealed record Heading(string Text) : Block;

internal sealed record Paragraph(string Text) : Block;

/// <summary>What a reader must not miss, such as why something is withheld.</summary>
internal sealed record Notice(string Text) : Block;

/// <summary>A row of large numbers.</summary>
internal sealed record Tiles(IReadOnlyList<Tile> Items) : Block;

internal sealed record Tile(string Label, string Value, string Unit);

/// <summary>One figure across the page, or several side by side.</summary>
internal sealed record FigureRow(int Height, params IReadOnlyList<Figure> Figures) : Block
{
    public int FigureWidth => ((Report.Width + Report.Gutter) / Figures.Count) - Report.Gutter;
}

/// <summary>It has no header if no column has a title.</summary>
internal sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows) : Block
{
    public bool HasHeader => Columns.Any(column => column.Title.Length > 0);

    /// <summary>Names and their values, leaving out those that have none.</summary>
    public static Table OfFacts(params IEnumerable<(string Name, string? Value)> facts) => new(
        [new("", 18, Look.Muted), new("", 82)],
        [.. facts.Where(fact => fact.Value is not null).Select(fact => new Row([fact.Name, fact.Value!]))]);
}

/// <summary>A column that takes <paramref name="Percent"/> of the table's width.</summary>
internal sealed record Column(string Title, float Percent, Look Look = Look.Plain);

/// <summary>A row may stop short; the reason, if there is one, then takes the remaining columns.</summary>
internal sealed record Row(IReadOnlyList<string> Cells, string? Withheld = null);

internal enum Look
{
    Plain,
    Muted,
    Number,
}
