using HrvEdge.Reports.Charts;
using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Pdf;

/// <summary>A size and colour of text. Lengths are in pixels of 1/96 inch.</summary>
internal sealed record TextStyle(float Size, Color Color, bool IsStrong = false, bool IsRightAligned = false)
{
    public float LineHeight => MathF.Round(1.42f * Size);

    public float WidthOf(string text)
    {
        using SKFont font = Font();
        return font.MeasureText(text);
    }

    /// <summary>Breaks text into lines, at spaces where it can.</summary>
    public TextBox Set(string text, float width)
    {
        using SKFont font = Font();
        List<string> lines = [];
        for (string rest = Showable(text, font); rest.Length > 0; rest = rest[lines[^1].Length..].TrimStart())
        {
            int fits = Math.Max(1, font.BreakText(rest, width));
            int space = fits < rest.Length ? rest.LastIndexOf(' ', fits) : -1;
            lines.Add(rest[..(space > 0 ? space : fits)]);
        }

        return new TextBox(lines, width, this);
    }

    public SKFont Font() => new(IsStrong ? Typefaces.Strong : Typefaces.Regular, Size)
    {
        LinearMetrics = true,
        Subpixel = true,
        Hinting = SKFontHinting.None,
    };

    /// <summary>
    /// A character that the typeface lacks is given by its number, which still tells two files apart.
    /// </summary>
    private static string Showable(string text, SKFont font) => string.Concat(
        text.EnumerateRunes()
            .Select(rune => font.ContainsGlyph(rune.Value) ? rune.ToString() : $"[U+{rune.Value:X4}]"));
}

internal sealed record TextBox(IReadOnlyList<string> Lines, float Width, TextStyle Style)
{
    public float Height => Lines.Count * Style.LineHeight;

    public void Draw(SKCanvas canvas, float left, float top)
    {
        using SKFont font = Style.Font();
        using var paint = new SKPaint { Color = Style.Color.ToSKColor(), IsAntialias = true };
        foreach ((int i, string line) in Lines.Index())
        {
            float x = Style.IsRightAligned ? left + Width - font.MeasureText(line) : left;
            canvas.DrawText(line, x, top + (i * Style.LineHeight) + (1.07f * Style.Size), font, paint);
        }
    }
}
