using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Charts;

/// <summary>A signal too dense for a line: each column of pixels is filled between its extremes.</summary>
internal sealed class Outline(Func<double, double, (double Low, double High)> extremes) : Layer
{
    public override AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public override void Render(RenderPack rp)
    {
        using var paint = new SKPaint { Color = Color.ToSKColor() };
        float step = 1 / Math.Max(1, rp.Canvas.TotalMatrix.ScaleX);
        double width = Axes.XAxis.Range.Span * step / rp.DataRect.Width;

        // Columns keep their place in x, so that the picture does not shimmer as it is panned.
        for (double column = Math.Floor(Axes.XAxis.Min / width); column * width < Axes.XAxis.Max; column++)
        {
            (double low, double high) = extremes(column * width, (column + 1) * width);
            if (low <= high)
            {
                float left = MathF.Round(Axes.GetPixelX(column * width) / step) * step;
                rp.Canvas.DrawRect(
                    new SKRect(left, Axes.GetPixelY(high) - 0.6f, left + step, Axes.GetPixelY(low) + 0.6f), paint);
            }
        }
    }
}
