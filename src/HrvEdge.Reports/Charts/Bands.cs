using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Charts;

/// <summary>Shaded stretches of x, in order. Those that no pixel lies between are drawn as one.</summary>
internal sealed class Bands(IReadOnlyList<CoordinateRange> stretches) : Layer
{
    private const float HatchStep = 7;

    /// <summary>Slanted lines in place of a fill.</summary>
    public bool IsHatched { get; init; }

    public override AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public override void Render(RenderPack rp)
    {
        using var path = new SKPath();
        float Pixel(double x) => Math.Clamp(PointAt(x, 0).X, rp.DataRect.Left, rp.DataRect.Right);
        for (int i = 0; i < stretches.Count; i++)
        {
            float left = Pixel(stretches[i].Min);
            while (i + 1 < stretches.Count && Pixel(stretches[i + 1].Min) - Pixel(stretches[i].Max) < 0.5f)
            {
                i++;
            }

            path.AddRect(new SKRect(left, rp.DataRect.Top, Pixel(stretches[i].Max), rp.DataRect.Bottom));
        }

        using var paint = new SKPaint { Color = Color.ToSKColor(), IsAntialias = true };
        if (!IsHatched)
        {
            rp.Canvas.DrawPath(path, paint);
            return;
        }

        SKRect box = path.Bounds;
        using var restore = new SKAutoCanvasRestore(rp.Canvas);
        rp.Canvas.ClipPath(path);
        for (float x = box.Left - box.Height; x < box.Right; x += HatchStep)
        {
            rp.Canvas.DrawLine(x, box.Bottom, x + box.Height, box.Top, paint);
        }
    }
}
