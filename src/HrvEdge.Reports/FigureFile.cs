using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Formats.Writing;
using HrvEdge.Reports.Charts;
using SkiaSharp;

namespace HrvEdge.Reports;

/// <summary>One figure under its title, as PNG or SVG. The file appears whole or not at all.</summary>
internal static class FigureFile
{
    private const int Margin = 12;
    private const int TitleHeight = 18;

    // About 300 dots an inch.
    private const int PngScale = 3;

    public static void Write(Figure figure, int width, int height, string path, bool overwrite)
    {
        bool isSvg = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".svg" => true,
            ".png" => false,
            _ => throw new UsageException(
                $"A figure's name must end in .png or .svg, and '{Printable.Of(path)}' does not."),
        };
        var size = new SKSizeI(width + (2 * Margin), height + TitleHeight + (2 * Margin));
        void Draw(SKCanvas canvas)
        {
            using var font = new SKFont(Typefaces.Strong, 13) { Hinting = SKFontHinting.None, LinearMetrics = true };
            using var paint = new SKPaint { Color = Theme.Light.Paper.ToSKColor() };
            canvas.DrawRect(SKRect.Create(size), paint);
            (paint.Color, paint.IsAntialias) = (Theme.Light.Text.ToSKColor(), true);
            canvas.DrawText(figure.Title, Margin, Margin + font.Size, SKTextAlign.Left, font, paint);
            canvas.Translate(Margin, Margin + TitleHeight);
            figure.Render(canvas, width, height);
        }

        using var files = new OutputFiles([path], overwrite);

        // Skia cannot pass on a fault of the disk, so it writes to memory.
        using var bytes = new MemoryStream();
        if (isSvg)
        {
            using SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(size), bytes);
            Draw(canvas);
        }
        else
        {
            using var bitmap = new SKBitmap(PngScale * size.Width, PngScale * size.Height);
            using var canvas = new SKCanvas(bitmap);
            canvas.Scale(PngScale);
            Draw(canvas);
            bitmap.Encode(bytes, SKEncodedImageFormat.Png, 100);
        }

        bytes.WriteTo(files[0]);
        files.Commit();
    }
}
