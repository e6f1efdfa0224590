using System.Runtime.InteropServices;
using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Charts;

/// <summary>
/// Points, of which one stands for all that it would nearly cover. One that lies alone is always drawn.
/// </summary>
internal sealed class Marks(double[] x, double[] y, MarkerShape shape) : Layer
{
    private const int Shades = 5;

    /// <summary>
    /// If given, the colour of a lone point; crowds shade from it to the full colour, by their logarithm.
    /// </summary>
    public Color? Faint { get; init; }

    public override AxisLimits GetAxisLimits() => new(Chart.Around(x), Chart.Around(y));

    public override void Render(RenderPack rp)
    {
        var cells = new Dictionary<(int, int), (SKPoint Point, int Count)>();
        float cellSize = 0.6f * Width;
        for (int i = 0; i < x.Length; i++)
        {
            SKPoint point = PointAt(x[i], y[i]);
            if (rp.DataRect.Contains(point.X, point.Y))
            {
                ref (SKPoint Point, int Count) cell = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    cells, ((int)(point.X / cellSize), (int)(point.Y / cellSize)), out _);
                cell = (point, cell.Count + 1);
            }
        }

        double fullest = Math.Log(cells.Values.Select(cell => cell.Count).Append(Shades).Max());
        int ShadeOf(int count) => Faint is null ? 0 : (int)Math.Round((Shades - 1) * Math.Log(count) / fullest);
        foreach (IGrouping<int, SKPoint> shade in cells.Values
            .GroupBy(cell => ShadeOf(cell.Count), cell => cell.Point)
            .OrderBy(shade => shade.Key))
        {
            using var path = new SKPath();
            foreach (SKPoint point in shade)
            {
                Add(path, point.X, point.Y, Width / 2);
            }

            Color color = Faint?.MixedWith(Color, shade.Key / (Shades - 1.0)) ?? Color;
            using SKPaint paint = Stroke(color, shape == MarkerShape.FilledCircle ? Width : 1.1f);
            rp.Canvas.DrawPath(path, paint);
        }
    }

    private void Add(SKPath path, float x, float y, float r)
    {
        switch (shape)
        {
            case MarkerShape.Eks:
                path.AddPoly([new(x - r, y - r), new(x + r, y + r)], close: false);
                path.AddPoly([new(x - r, y + r), new(x + r, y - r)], close: false);
                break;
            case MarkerShape.OpenDiamond:
                path.AddPoly([new(x - r, y), new(x, y - r), new(x + r, y), new(x, y + r)]);
                break;
            case MarkerShape.OpenTriangleUp:
                path.AddPoly([new(x - r, y + r), new(x, y - r), new(x + r, y + r)]);
                break;
            default:
                // The round ends of a line of no length make a dot in the fewest bytes.
                path.AddPoly([new(x, y), new(x, y)], close: false);
                break;
        }
    }
}
