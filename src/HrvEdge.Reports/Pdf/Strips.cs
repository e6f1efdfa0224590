using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Model;
using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Pdf;

/// <summary>A piece as wide as the page that is never split. It draws from the canvas's origin.</summary>
internal sealed record Strip(float Height, Action<SKCanvas> Draw)
{
    /// <summary>The space above it, except at the top of a page.</summary>
    public float Space { get; init; }

    public bool StaysWithNext { get; init; }

    /// <summary>The header of its table, to be repeated if it starts a page.</summary>
    public Strip? Header { get; init; }
}

/// <summary>Lays the blocks of a report out as strips.</summary>
internal static class Strips
{
    private const float Width = Report.Width;
    private const float Space = 11;

    private static readonly Theme Theme = Theme.Light;
    private static readonly TextStyle Body = new(11, Theme.Text);
    private static readonly TextStyle Cell = new(10.5f, Theme.Text);
    private static readonly TextStyle Small = new(10, Theme.Muted);

    public static IEnumerable<Strip> Of(Report report) =>
    [
        Of(new TextStyle(25, Theme.Text, IsStrong: true).Set(report.Title, Width)),
        Of(new TextStyle(14, Theme.Muted).Set(report.Subject, Width)),
        .. report.Blocks.SelectMany((block, i) => block switch
        {
            Heading heading => [Of(heading)],
            Paragraph paragraph => [Of(paragraph) with { StaysWithNext = i > 0 && report.Blocks[i - 1] is Heading }],
            Notice notice => [Of(notice)],
            Tiles tiles => [Of(tiles)],
            FigureRow row => [Of(row)],
            _ => Of((Table)block),
        }),
    ];

    public static Strip Footer(string subject, int page, int pages) => new(Small.LineHeight, canvas =>
    {
        TextBox text = Small.Set($"{Report.Footer}  {subject}", Width - 80);
        (text with { Lines = [text.Lines[0]] }).Draw(canvas, 0, 0);
        (Small with { IsRightAligned = true }).Set($"Page {page} of {pages}", Width).Draw(canvas, 0, 0);
    });

    private static Strip Of(Paragraph paragraph) => Of(Body.Set(paragraph.Text, Width)) with { Space = Space };

    private static Strip Of(TextBox text) => new(text.Height, canvas => text.Draw(canvas, 0, 0));

    private static Strip Of(Heading heading)
    {
        TextBox text = new TextStyle(15, Theme.Text, IsStrong: true).Set(heading.Text, Width);
        return new Strip(text.Height + 4, canvas =>
        {
            text.Draw(canvas, 0, 0);
            Fill(canvas, SKRect.Create(0, text.Height + 2, Width, 1.2f), Theme.Data);
        })
        { Space = 2 * Space, StaysWithNext = true };
    }

    private static Strip Of(Notice notice)
    {
        TextBox text = Body.Set(notice.Text, Width - 26);
        float height = text.Height + 14;
        return new Strip(height, canvas =>
        {
            Fill(canvas, SKRect.Create(Width, height), Theme.NoticeFill);
            Fill(canvas, SKRect.Create(3, height), Theme.Warning);
            text.Draw(canvas, 14, 7);
        })
        { Space = Space };
    }

    private static Strip Of(Tiles tiles)
    {
        const float Height = 62, Gap = 10, Inset = 11;
        float step = (Width + Gap) / tiles.Items.Count;
        (TextStyle large, TextStyle label) =
            (new TextStyle(22, Theme.Text, IsStrong: true), Body with { Color = Theme.Muted });
        return new Strip(Height, canvas =>
        {
            foreach ((int i, Tile tile) in tiles.Items.Index())
            {
                float left = (i * step) + Inset;
                Fill(canvas, SKRect.Create(i * step, 0, step - Gap, Height), Theme.TileFill, radius: 5);
                label.Set(tile.Label, step).Draw(canvas, left, 8);
                large.Set(tile.Value, step).Draw(canvas, left, 24);
                label.Set(tile.Unit, step).Draw(canvas, left + large.WidthOf($"{tile.Value} ".TrimStart()), 36);
            }
        })
        { Space = Space };
    }

    private static Strip Of(FigureRow row)
    {
        int width = row.FigureWidth;
        var parts = row.Figures.Select(figure => (
            Title: (Body with { IsStrong = true }).Set(figure.Title, width),
            Height: figure.Withheld is null ? row.Height : 0,
            Caption: figure.Withheld is { } reason
                ? (Small with { Color = Theme.Warning }).Set(Phrases.Withheld(reason), width)
                : Small.Set(figure.Caption, width))).ToArray();
        return new Strip(parts.Max(part => part.Title.Height + part.Height + part.Caption.Height), canvas =>
        {
            foreach ((int i, (TextBox title, int height, TextBox caption)) in parts.Index())
            {
                using var restore = new SKAutoCanvasRestore(canvas);
                canvas.Translate(i * (width + Report.Gutter), title.Height);
                title.Draw(canvas, 0, -title.Height);
                caption.Draw(canvas, 0, height);
                if (height > 0)
                {
                    row.Figures[i].Render(canvas, width, height);
                }
            }
        })
        { Space = Space };
    }

    private static IEnumerable<Strip> Of(Table table)
    {
        var titles = new Row([.. table.Columns.Select(column => column.Title)]);
        Strip? header = table.HasHeader ? Of(table, titles, isHeader: true) with { StaysWithNext = true } : null;

        // No row is left alone at the foot or the top of a page.
        Strip[] strips =
        [
            .. header is null ? [] : (Strip[])[header],
            .. table.Rows.Select((row, i) => Of(table, row, isHeader: false) with
            {
                Header = header,
                StaysWithNext = i < table.Rows.Count - 1 && (i == 0 || i == table.Rows.Count - 2),
            }),
        ];
        return strips.Select((strip, i) => i == 0 ? strip with { Space = Space - 3 } : strip);
    }

    private static Strip Of(Table table, Row row, bool isHeader)
    {
        const float Inset = 4, Padding = 2;
        List<(float Left, TextBox Text)> cells = [];
        float edge = 0;
        void Add(string text, TextStyle style, float width)
        {
            float left = edge == 0 ? 0 : edge + Inset;
            edge += width;
            cells.Add((left, style.Set(text, edge - Inset - left)));
        }

        foreach ((string text, Column column) in row.Cells.Zip(table.Columns))
        {
            Color color = column.Look == Look.Muted && !isHeader ? Theme.Muted : Theme.Text;
            Add(text, new TextStyle(Cell.Size, color, isHeader, column.Look == Look.Number),
                Width * column.Percent / 100);
        }

        Add(row.Withheld ?? "", Cell with { Color = Theme.Warning }, Width - edge);
        float height = cells.Max(cell => cell.Text.Height) + (2 * Padding);
        return new Strip(height, canvas =>
        {
            cells.ForEach(cell =>
                cell.Text.Draw(canvas, cell.Left, isHeader ? height - Padding - cell.Text.Height : Padding));
            Fill(canvas, SKRect.Create(0, height - 0.8f, Width, 0.8f), isHeader ? Theme.Rule : Theme.Grid);
        });
    }

    private static void Fill(SKCanvas canvas, SKRect rectangle, Color color, float radius = 0)
    {
        using var paint = new SKPaint { Color = color.ToSKColor(), IsAntialias = true };
        canvas.DrawRoundRect(rectangle, radius, radius, paint);
    }
}
