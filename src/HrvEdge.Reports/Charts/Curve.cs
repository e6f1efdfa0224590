using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Charts;

/// <summary>A line through the lowest and the highest point in each half pixel of x. NaN breaks it.</summary>
internal sealed class Curve(double[] x, double[] y) : Layer
{
    public override AxisLimits GetAxisLimits() => new(Chart.Around(x), Chart.Around(y));

    public override void Render(RenderPack rp)
    {
        using var path = new SKPath();
        (int start, int end) =
            (Math.Max(0, CountBefore(Axes.XAxis.Min) - 1), Math.Min(x.Length, CountBefore(Axes.XAxis.Max) + 1));
        double column = Axes.XAxis.Range.Span / (2 * rp.DataRect.Width);
        bool isBroken = true;
        for (int first = start, next; first < end; first = next)
        {
            (int low, int high) = (first, first);
            for (next = first + 1; next < end && x[next] < x[first] + column && !double.IsNaN(y[first]); next++)
            {
                (low, high) = (y[next] < y[low] ? next : low, y[next] > y[high] ? next : high);
            }

            if (!double.IsNaN(y[first]))
            {
                Extend(path, Math.Min(low, high), Math.Max(low, high), isBroken);
            }

            isBroken = double.IsNaN(y[next - 1]);
        }

        using SKPaint paint = Stroke(Color, Width);

        // Round joins take most of the time, and between points this close they cannot be seen.
        paint.StrokeJoin = path.PointCount > rp.DataRect.Width ? SKStrokeJoin.Bevel : SKStrokeJoin.Round;
        rp.Canvas.DrawPath(path, paint);
    }

    private void Extend(SKPath path, int earlier, int later, bool isBroken)
    {
        if (isBroken)
        {
            path.MoveTo(PointAt(x[earlier], y[earlier]));
        }

        path.LineTo(PointAt(x[earlier], y[earlier]));
        if (later != earlier)
        {
            path.LineTo(PointAt(x[later], y[later]));
        }
    }

    private int CountBefore(double value) => Array.BinarySearch(x, value) is int at && at >= 0 ? at : ~at;
}
