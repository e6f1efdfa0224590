using System.ComponentModel;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Media;
using HrvEdge.Viewer.Plots;

namespace HrvEdge.Viewer.Review;

/// <summary>
/// A figure along the recording's time, under the selection. The wheel zooms the view, and Shift-drag selects a span.
/// As it stands it is a map: it frames the view, and a click or drag moves that.
/// </summary>
internal class TimeStrip : FigureView
{
    private const double LeastDrag = 4;

    private Point? _pressed;
    private long _pressedUs;
    private bool _isDragging;
    private bool _isSelecting;

    public TimeStrip() => Focusable = true;

    /// <summary>Whether dragging moves the view. It must not on a strip that follows the view.</summary>
    public bool IsSlider { get; set; }

    protected ReviewViewModel? Review { get; private set; }

    public override void Render(DrawingContext context)
    {
        base.Render(context);
        if (Review is not { } review)
        {
            return;
        }

        using DrawingContext.PushedState clip = context.PushClip(Area.Inflate(new Thickness(1, 0)));
        if (review.Recording.Span is { } span)
        {
            context.FillRectangle(BrushOf("Card", 0.7), Between(Limits.Left, span.FromUs / 1e6, 0));
            context.FillRectangle(BrushOf("Card", 0.7), Between(span.ToUs / 1e6, Limits.Right, 0));
        }

        if (review.Selection.Range is { } range)
        {
            Rect selected = Between(range.FromUs / 1e6, range.ToUs / 1e6, 1);
            context.DrawRectangle(BrushOf("Ppg", 0.16), new Pen(BrushOf("Ppg")), selected);
        }

        DrawMarker(context, review);
    }

    protected virtual void DrawMarker(DrawingContext context, ReviewViewModel review)
    {
        Rect frame = Between(review.View.From, review.View.To, 3).Deflate(new Thickness(0, 1));
        context.DrawRectangle(BrushOf("Text", 0.06), new Pen(BrushOf("Text", 0.75), 1.2), frame, 2, 2);
    }

    protected virtual void Press(ReviewViewModel review, PointerPressedEventArgs e) =>
        review.View = review.View.Around(ValueAt(e.GetPosition(this).X));

    protected virtual void Drag(ReviewViewModel review, double fromX, double toX) =>
        review.View = IsSlider ? review.View.Around(ValueAt(toX)) : review.View;

    protected virtual void Release(ReviewViewModel review, double x, bool wasDragged)
    {
    }

    protected virtual double ZoomAnchor(Viewport view, double x) => view.Middle;

    protected long MicrosecondsAt(double x) => (long)(1e6 * ValueAt(x));

    protected IBrush BrushOf(string key, double opacity = 1) =>
        new SolidColorBrush(((ISolidColorBrush)this.FindResource(ActualThemeVariant, key)!).Color, opacity);

    protected override void OnDataContextChanged(EventArgs e)
    {
        base.OnDataContextChanged(e);
        Review?.PropertyChanged -= OnReviewChanged;
        Review = DataContext as ReviewViewModel;
        Review?.PropertyChanged += OnReviewChanged;
    }

    protected override void OnPointerWheelChanged(PointerWheelEventArgs e)
    {
        // A touchpad scrolls both ways at once, and the larger is what was meant.
        bool pans = e.KeyModifiers.HasFlag(KeyModifiers.Shift) || Math.Abs(e.Delta.X) > Math.Abs(e.Delta.Y);
        Review?.View = pans
            ? Review.View.Panned(-0.1 * (e.Delta.X + e.Delta.Y))
            : Review.View.Zoomed(Math.Pow(0.8, e.Delta.Y), ZoomAnchor(Review.View, e.GetPosition(this).X));
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        if (Review is { } review && e.Properties.IsLeftButtonPressed)
        {
            (_pressed, _pressedUs) = (e.GetPosition(this), MicrosecondsAt(e.GetPosition(this).X));
            (_isDragging, _isSelecting) = (false, e.KeyModifiers.HasFlag(KeyModifiers.Shift));
            if (!_isSelecting)
            {
                Press(review, e);
            }
        }
    }

    protected override void OnPointerMoved(PointerEventArgs e)
    {
        double x = e.GetPosition(this).X;
        if (Review is { } review && _pressed is { } from && (_isDragging |= Math.Abs(x - from.X) >= LeastDrag))
        {
            if (_isSelecting)
            {
                review.Selection.SelectBetween(_pressedUs, MicrosecondsAt(x));
            }
            else
            {
                Drag(review, from.X, x);
            }
        }
    }

    protected override void OnPointerReleased(PointerReleasedEventArgs e)
    {
        if (Review is { } review && _pressed is not null && !_isSelecting)
        {
            Release(review, e.GetPosition(this).X, _isDragging);
        }

        _pressed = null;
    }

    protected override void OnPointerCaptureLost(PointerCaptureLostEventArgs e) => _pressed = null;

    private void OnReviewChanged(object? sender, PropertyChangedEventArgs e) => InvalidateVisual();

    private Rect Between(double from, double to, double leastWidth)
    {
        double Pixel(double seconds) => Math.Clamp(PixelOf(seconds), Area.Left - 9, Area.Right + 9);
        double width = Math.Max(leastWidth, Pixel(to) - Pixel(from));
        return new Rect((Pixel(from) + Pixel(to) - width) / 2, Area.Top, width, Area.Height);
    }
}
