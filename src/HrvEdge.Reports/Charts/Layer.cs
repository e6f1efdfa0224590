using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Charts;

/// <summary>
/// Data of any size, thinned at each drawing to what the pixels can show and drawn as one path. A day then costs a page
/// little more than a minute does, and no extreme is lost.
/// </summary>
internal abstract class Layer : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public required Color Color { get; init; }

    /// <summary>Of a line or a mark, in pixels.</summary>
    public float Width { get; init; }

    public abstract AxisLimits GetAxisLimits();

    public abstract void Render(RenderPack rp);

    protected static SKPaint Stroke(Color color, float width) => new()
    {
        Color = color.ToSKColor(),
        IsAntialias = true,
        IsStroke = true,
        StrokeWidth = width,
        StrokeCap = SKStrokeCap.Round,
        StrokeJoin = SKStrokeJoin.Round,
    };

    /// <summary>To a quarter of a pixel, which is short to write.</summary>
    protected SKPoint PointAt(double x, double y) =>
        new(MathF.Round(4 * Axes.GetPixelX(x)) / 4, MathF.Round(4 * Axes.GetPixelY(y)) / 4);
}
