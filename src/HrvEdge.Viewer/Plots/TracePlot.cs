using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using HrvEdge.Telemetry.Contract;
using ScottPlot;
using ScottPlot.Avalonia;
using ScottPlot.TickGenerators;
using Color = ScottPlot.Color;

namespace HrvEdge.Viewer.Plots;

/// <summary>
/// Draws a <see cref="Plots.Trace"/> in the theme's colours. Labels differ in shape as well as in colour.
/// </summary>
internal sealed class TracePlot : AvaPlot
{
    public static readonly StyledProperty<Trace?> TraceProperty =
        AvaloniaProperty.Register<TracePlot, Trace?>(nameof(Trace));

    public static readonly StyledProperty<IBrush?> StrokeProperty =
        AvaloniaProperty.Register<TracePlot, IBrush?>(nameof(Stroke));

    private static readonly int[] TickSeconds = [1, 2, 10, 30, 60];

    public TracePlot()
    {
        UserInputProcessor.Disable();
        Focusable = false;
        ActualThemeVariantChanged += (_, _) => Redraw();
        Plot.Layout.Fixed(new PixelPadding(left: 44, right: 4, bottom: 22, top: 4));
        Plot.Axes.Left.TickGenerator = new NumericAutomatic { TickDensity = 0.7 };
        foreach (IAxis axis in Plot.Axes.GetAxes())
        {
            axis.FrameLineStyle.Width = 0;
            axis.MajorTickStyle.Length = axis.MinorTickStyle.Length = 0;
            axis.TickLabelStyle.FontName = PlotFont.Name;
            axis.TickLabelStyle.FontSize = 11;
        }

        Plot.Axes.Bottom.TickLabelStyle.OffsetY = 3;
    }

    public Trace? Trace
    {
        get => GetValue(TraceProperty);
        set => SetValue(TraceProperty, value);
    }

    public IBrush? Stroke
    {
        get => GetValue(StrokeProperty);
        set => SetValue(StrokeProperty, value);
    }

    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == TraceProperty || change.Property == StrokeProperty || change.Property == BoundsProperty)
        {
            Redraw();
        }
    }

    private static Color ColorOf(object? brush) =>
        brush is ISolidColorBrush solid ? Color.FromARGB(solid.Color.ToUInt32()) : ScottPlot.Colors.Transparent;

    private Color Themed(string key) => ColorOf(this.FindResource(ActualThemeVariant, key));

    private void Redraw()
    {
        Trace trace = Trace ?? Trace.Empty;
        lock (Plot.Sync)
        {
            Plot.Clear();
            Plot.FigureBackground.Color = Themed("Card");
            Plot.Grid.MajorLineColor = Themed("Grid");
            Plot.Axes.Color(Themed("Muted"));
            Plot.Axes.Left.TickLabelStyle.IsVisible = Plot.Grid.YAxisStyle.IsVisible = trace.HasScale;
            Plot.Axes.Bottom.TickGenerator = TimeTicks(trace.Limits);
            if (trace.Line.Length > 0)
            {
                Plot.Add.ScatterLine(trace.Line, ColorOf(Stroke)).LineWidth = 1.5f;
            }

            Mark(trace.Normal, MarkerShape.FilledCircle, trace.Normal.Length > 50 ? 3.5f : 6, ColorOf(Stroke));
            Mark(trace.Ectopic, MarkerShape.FilledDiamond, 10, Themed("Warning"));
            Mark(trace.Doubtful, MarkerShape.Eks, 8, Themed("Danger"));
            Plot.Axes.SetLimits(trace.Limits);
        }

        Refresh();
    }

    private void Mark(Coordinates[] points, MarkerShape shape, float size, Color color)
    {
        if (points.Length > 0)
        {
            Plot.Add.Markers(points, shape, size, color).MarkerLineWidth = shape == MarkerShape.Eks ? 1.8f : 0;
        }
    }

    private NumericManual TimeTicks(AxisLimits limits)
    {
        const double LabelWidth = 52;
        double pixelsPerSecond = Math.Max(Bounds.Width - 48, 1) / limits.HorizontalSpan;
        int step = TickSeconds.FirstOrDefault(seconds => seconds * pixelsPerSecond >= LabelWidth, TickSeconds[^1]);
        var ticks = new NumericManual();
        double first = Math.Max(0, Math.Ceiling(limits.Left / step) * step);
        for (double second = first; second < limits.Right; second += step)
        {
            // A label that would be cut by the edge is left out.
            bool fits = (limits.Right - second) * pixelsPerSecond >= LabelWidth / 2;
            ticks.AddMajor(second, fits ? Words.Clock(second) : "");
        }

        return ticks;
    }
}
