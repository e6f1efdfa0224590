using Avalonia;
using Avalonia.Input;
using AxisLimits = ScottPlot.AxisLimits;

namespace HrvEdge.Viewer.Plots;

/// <summary>The wheel zooms, a drag pans what is zoomed, and a double click shows everything again.</summary>
internal sealed class ZoomableFigureView : FigureView
{
    private const double Closest = 1e-4;

    private double _share = 1;
    private Point? _held;

    protected override void OnPropertyChanged(AvaloniaPropertyChangedEventArgs change)
    {
        base.OnPropertyChanged(change);
        if (change.Property == FigureProperty)
        {
            Set(null, 1);
        }
    }

    protected override void OnPointerWheelChanged(PointerWheelEventArgs e)
    {
        double factor = Math.Max(Math.Pow(0.8, e.Delta.Y), Closest / _share);
        (AxisLimits now, Point at) = (Zoom ?? Limits, e.GetPosition(this));
        double x = now.Left + ((at.X - Area.Left) / Area.Width * now.HorizontalSpan);
        double y = now.Top - ((at.Y - Area.Top) / Area.Height * now.VerticalSpan);
        var zoomed = new AxisLimits(
            double.Lerp(x, now.Left, factor),
            double.Lerp(x, now.Right, factor),
            double.Lerp(y, now.Bottom, factor),
            double.Lerp(y, now.Top, factor));
        Set(_share * factor < 0.999 ? zoomed : null, Math.Min(1, _share * factor));
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        _held = e.GetPosition(this);
        if (e.ClickCount == 2)
        {
            Set(null, 1);
        }
    }

    protected override void OnPointerMoved(PointerEventArgs e)
    {
        if (e.Properties.IsLeftButtonPressed && _held is { } from && Zoom is { } now)
        {
            (double x, double y) = from - (_held = e.GetPosition(this)).Value;
            Set(now.WithPan(x / Area.Width * now.HorizontalSpan, -y / Area.Height * now.VerticalSpan), _share);
        }
    }

    private void Set(AxisLimits? zoom, double share)
    {
        (Zoom, _share) = (zoom, share);
        InvalidateVisual();
    }
}
