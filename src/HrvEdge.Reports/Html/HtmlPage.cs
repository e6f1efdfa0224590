using System.Globalization;
using System.Net;
using System.Text;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Model;
using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Html;

/// <summary>Writes a report as one page that needs nothing else: no script, and no request.</summary>
internal static class HtmlPage
{
    public static void Write(Report report, Stream stream)
    {
        using var html = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        html.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8"/>
            <meta name="viewport" content="width=device-width, initial-scale=1"/>
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:"/>
            <title>{Text(report.Subject)}: {Text(report.Title)}</title>
            <style>
            {Styles(Theme.Light)}</style>
            </head>
            <body>
            <header><h1>{Text(report.Title)}</h1><p>{Text(report.Subject)}</p></header>
            """);
        foreach (Block block in report.Blocks)
        {
            html.WriteLine(Markup(block));
        }

        html.WriteLine($"<footer>{Text(Report.Footer)}</footer>\n</body>\n</html>");
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Styles(Theme theme)
    {
        (string Name, Color Color)[] colors =
        [
            ("paper", theme.Paper), ("grid", theme.Grid), ("rule", theme.Rule), ("muted", theme.Muted),
            ("text", theme.Text), ("data", theme.Data), ("warning", theme.Warning),
            ("data-tint", theme.TileFill), ("warning-tint", theme.NoticeFill),
        ];
        static string Font(string file, int weight) =>
            $"@font-face {{ font-family: {Typefaces.Family}; font-weight: {weight}; "
            + $"src: url(data:font/ttf;base64,{Convert.ToBase64String(Embedded.Read(file))}); }}\n";

        return $":root {{ {string.Concat(colors.Select(color => $"--{color.Name}: {color.Color.ToHex()}; "))}}}\n"
            + Encoding.UTF8.GetString(Embedded.Read("report.css"))
            + Font(Typefaces.RegularFile, 400)
            + Font(Typefaces.StrongFile, 600);
    }

    private static string Markup(Block block) => block switch
    {
        Heading heading => $"<h2>{Text(heading.Text)}</h2>",
        Paragraph paragraph => $"<p>{Text(paragraph.Text)}</p>",
        Notice notice => $"<p class=\"notice\">{Text(notice.Text)}</p>",
        Tiles tiles => Div("tiles", tiles.Items.Select(tile =>
            $"<div><span>{Text(tile.Label)}</span><b>{Text(tile.Value)}</b> {Text(tile.Unit)}</div>")),
        FigureRow row => Div("figures", row.Figures.Select(figure => Markup(figure, row.FigureWidth, row.Height))),
        _ => Div("table", [Markup((Table)block)]),
    };

    private static string Div(string kind, IEnumerable<string> content) =>
        $"<div class=\"{kind}\">{string.Join('\n', content)}</div>";

    private static string Markup(Table table)
    {
        static string Class(Look look) =>
            look switch { Look.Number => " class=\"number\"", Look.Muted => " class=\"muted\"", _ => "" };
        string Cells(string tag, IEnumerable<string> cells) => string.Concat(
            cells.Zip(table.Columns, (cell, column) => $"<{tag}{Class(column.Look)}>{Text(cell)}</{tag}>"));
        string Reason(Row row) => row.Withheld is null
            ? ""
            : $"<td class=\"withheld\" colspan=\"{table.Columns.Count - row.Cells.Count}\">{Text(row.Withheld)}</td>";

        IEnumerable<string> widths = table.Columns.Select(column =>
            string.Create(CultureInfo.InvariantCulture, $"<col style=\"width: {column.Percent}%\"/>"));
        string header = table.HasHeader
            ? $"<thead><tr>{Cells("th", table.Columns.Select(column => column.Title))}</tr></thead>"
            : "";
        string rows = string.Concat(table.Rows.Select(row => $"<tr>{Cells("td", row.Cells)}{Reason(row)}</tr>\n"));
        return $"<table><colgroup>{string.Concat(widths)}</colgroup>{header}<tbody>\n{rows}</tbody></table>";
    }

    private static string Markup(Figure figure, int width, int height) =>
        $"<figure><figcaption><b>{Text(figure.Title)}</b></figcaption>" + (figure.Withheld is { } reason
            ? $"<p class=\"withheld\">{Text(Phrases.Withheld(reason))}</p></figure>"
            : $"{Svg(figure, width, height)}<p>{Text(figure.Caption)}</p></figure>");

    private static string Svg(Figure figure, int width, int height)
    {
        using var bytes = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(width, height), bytes))
        {
            figure.Render(canvas, width, height);
        }

        // Skia writes a file of its own, with a fixed size; inside a page the figure scales.
        string svg = Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
        int content = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        return $"<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{Text(figure.Title)}\">"
            + svg[content..].Replace("\t", "").Replace("xlink:href", "href");
    }
}
