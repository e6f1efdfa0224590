using ScottPlot;
using ScottPlot.AxisRules;
using ScottPlot.Hatches;
using ScottPlot.Plottables;

namespace HrvEdge.Reports.Charts;

/// <summary>A plot in the house style, with the few kinds of mark that figures are made of.</summary>
internal sealed class Chart
{
    public const float LeftMargin = 56;
    public const float RightMargin = 10;
    public const float KeyHeight = 22;
    public const float StripMargin = 21;
    public const float StripTop = 6;

    private const MarkerShape Dot = MarkerShape.FilledCircle;

    public Chart(Plot plot, Theme theme)
    {
        (Plot, Theme) = (plot, theme);
        plot.Clear();
        plot.Axes.Rules.Clear();
        plot.Layout.Fixed(new PixelPadding(LeftMargin, RightMargin, bottom: 38, top: KeyHeight));
        plot.FigureBackground.Color = theme.Paper;
        plot.Grid.MajorLineColor = theme.Grid;
        plot.Grid.IsVisible = true;
        plot.Axes.Color(theme.Muted);
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            axis.FrameLineStyle.Color = theme.Rule;
            axis.FrameLineStyle.Width = axis.Edge is Edge.Bottom or Edge.Left ? 1 : 0;
            axis.MajorTickStyle.Length = axis.MinorTickStyle.Length = 0;
            axis.MajorTickStyle.Width = axis.MinorTickStyle.Width = 0;
            Style(axis.TickLabelStyle, theme.Muted);
            Style(axis.Label, theme.Muted);
        }

        plot.Axes.Bottom.TickLabelStyle.OffsetY = 3;
        Legend key = plot.Legend;
        key.ManualItems.Clear();
        (key.Alignment, key.Orientation) = (Alignment.UpperRight, Orientation.Horizontal);
        (key.Margin, key.Padding) = (new PixelPadding(0, 0, 0, 3 - KeyHeight), new PixelPadding(0));
        (key.FontName, key.FontSize) = (Typefaces.Family, theme.FontSize);
        (key.FontColor, key.SymbolWidth) = (theme.Muted, 14);
        key.TightHorizontalWrapping = true;
        key.BackgroundColor = key.OutlineColor = key.ShadowColor = Colors.Transparent;
    }

    public Plot Plot { get; }

    public Theme Theme { get; }

    /// <summary>From the least value to the greatest, with a margin; never empty.</summary>
    public static CoordinateRange Around(IEnumerable<double> values)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values.Where(double.IsFinite))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        double level = high == 0 ? 100 : Math.Abs(high);
        double margin = high - low > 1e-9 * level ? 0.06 * (high - low) : 0.01 * level;
        return low > high ? new(0, 1) : new(low - margin, high + margin);
    }

    public static CoordinateRange FromZero(IEnumerable<double> values) => new(0, Around(values.Append(0)).Max);

    /// <summary>Leaves no room for a title below the x axis.</summary>
    public void Strip(bool hasKey) =>
        Plot.Layout.Fixed(new PixelPadding(LeftMargin, RightMargin, StripMargin, hasKey ? KeyHeight : StripTop));

    public void X(string label, CoordinateRange range, Scale scale = Scale.Linear) =>
        Set(Plot.Axes.Bottom, label, range, scale);

    public void Y(string label, CoordinateRange range, Scale scale = Scale.Linear) =>
        Set(Plot.Axes.Left, label, range, scale);

    /// <summary>The same range and scale on both axes, so that angles are true.</summary>
    public void Square(string x, string y, CoordinateRange range)
    {
        X(x, range);
        Y(y, range);
        Plot.Axes.Rules.Add(new SquareZoomOut(Plot.Axes.Bottom, Plot.Axes.Left));
    }

    /// <summary>A line through points of rising x, broken where y is NaN.</summary>
    public void Curve(IEnumerable<Coordinates> points, Color color, string? key = null, float width = 1.2f)
    {
        Coordinates[] all = [.. points];
        Curve(Array.ConvertAll(all, point => point.X), Array.ConvertAll(all, point => point.Y), color, key, width);
    }

    public void Curve(double[] x, double[] y, Color color, string? key = null, float width = 1.2f)
    {
        Plot.Add.Plottable(new Curve(x, y) { Color = color, Width = width });
        Key(key, new LegendItem { LineColor = color, LineWidth = 1.5f });
    }

    /// <summary>A line through a few points in any order.</summary>
    public void Line(Color color, string? key, bool dashed, params Coordinates[] points)
    {
        Scatter line = Plot.Add.ScatterLine(points, color);
        (line.LineWidth, line.LinePattern) = dashed
            ? (1, new LinePattern([4, 3], 0, "Dashes"))
            : (1.5f, LinePattern.Solid);
        Key(key, new LegendItem { LineColor = color, LineWidth = line.LineWidth, LinePattern = line.LinePattern });
    }

    /// <summary>A straight line that crosses a range of x, and goes well beyond it.</summary>
    public void Straight(
        CoordinateRange x, double intercept, double slope, Color color, string? key = null, bool dashed = false)
    {
        Coordinates At(double at) => new(at, intercept + (slope * at));
        Line(color, key, dashed, At(x.Min - x.Span), At(x.Max + x.Span));
    }

    public void Marks(
        double[] x, double[] y, Color color, string? key = null, MarkerShape shape = Dot, float size = 5)
    {
        if (x.Length > 0)
        {
            Plot.Add.Plottable(new Marks(x, y, shape) { Color = color, Width = size });
            Key(key, new LegendItem { MarkerStyle = new MarkerStyle(shape, 6, color) { LineWidth = 1.2f } });
        }
    }

    /// <summary>Points that are smaller the more there are, and darker where they crowd.</summary>
    public void Cloud(double[] x, double[] y) => Plot.Add.Plottable(x.Length < 50
        ? new Marks(x, y, Dot) { Color = Theme.Data, Width = 5 }
        : new Marks(x, y, Dot) { Color = Theme.Data, Width = 3, Faint = Theme.Tint(Theme.Data, 0.45) });

    /// <summary>Shades stretches of x, which are in order, from top to bottom.</summary>
    public void Bands(IReadOnlyList<CoordinateRange> stretches, Color color, string? key)
    {
        if (stretches.Count > 0)
        {
            Plot.Add.Plottable(new Bands(stretches) { Color = color });
            Key(key, new LegendItem { FillColor = color });
        }
    }

    public void Hatching(IReadOnlyList<CoordinateRange> stretches) =>
        Plot.Add.Plottable(new Bands(stretches) { Color = Theme.Tint(Theme.Muted, 0.55), IsHatched = true });

    public void HatchingKey(string text) => Key(text, new LegendItem
    {
        FillColor = Theme.Tint(Theme.Muted, 0.14),
        FillHatch = new Striped(StripeDirection.DiagonalUp),
        FillHatchColor = Theme.Tint(Theme.Muted, 0.55),
    });

    /// <summary>A dense signal, from its extremes between any two x.</summary>
    public void Outline(Func<double, double, (double, double)> extremes, Color color) =>
        Plot.Add.Plottable(new Outline(extremes) { Color = color });

    /// <summary>Fills between an outline and zero.</summary>
    public void Area(IReadOnlyList<Coordinates> outline, Color color, string? key = null)
    {
        Polygon area = Plot.Add.Polygon((Coordinates[])[new(outline[0].X, 0), .. outline, new(outline[^1].X, 0)]);
        (area.FillColor, area.LineWidth) = (color, 0);
        Key(key, new LegendItem { FillColor = color });
    }

    public void Label(string text, double x, double y, Alignment alignment, Color? color = null)
    {
        Text label = Plot.Add.Text(text, x, y);
        Style(label.LabelStyle, color ?? Theme.Text);
        label.LabelAlignment = alignment;
    }

    /// <summary>An entry in the key for a mark on a band, whether or not any is in view.</summary>
    public void Key(string text, Color color, MarkerShape shape, Color? band = null) => Key(text, new LegendItem
    {
        MarkerStyle = new MarkerStyle(shape, 6, color) { LineWidth = 1.2f },
        FillColor = band ?? Colors.Transparent,
    });

    /// <summary>Adds an entry to the key above the plot.</summary>
    private void Key(string? text, LegendItem item)
    {
        if (text is not null)
        {
            item.LabelText = text;
            Plot.Legend.ManualItems.Add(item);
            Plot.Legend.IsVisible = true;
        }
    }

    private void Style(LabelStyle style, Color color) => (style.FontName, style.FontSize, style.Bold, style.ForeColor) =
        (Typefaces.Family, Theme.FontSize, false, color);

    private static void Set(IAxis axis, string label, CoordinateRange range, Scale scale) =>
        (axis.Label.Text, axis.Min, axis.Max, axis.TickGenerator) =
            (label, range.Min, range.Max, new RoundTicks(scale));
}
