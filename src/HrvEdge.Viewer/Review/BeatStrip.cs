using Avalonia;
using Avalonia.Input;
using Avalonia.Media;

namespace HrvEdge.Viewer.Review;

/// <summary>The view itself, where beats are edited. A drag moves the selected beat, or else pans.</summary>
internal sealed class BeatStrip : TimeStrip
{
    private const double ReachPixels = 12;

    private static readonly Lazy<Cursor> MoveCursor = new(() => new Cursor(StandardCursorType.SizeWestEast));

    private Viewport _viewAtPress;
    private bool _movesBeat;
    private bool _isSecondClick;
    private double? _movedToX;

    protected override void DrawMarker(DrawingContext context, ReviewViewModel review)
    {
        if (review.Selection is { CursorUs: long cursorUs, IsRange: false, IsBeat: var isBeat })
        {
            double x = Math.Round(_movedToX ?? PixelOf(cursorUs / 1e6));
            if (isBeat)
            {
                var column = new Rect(x - ReachPixels, Area.Top + 1, 2 * ReachPixels, Area.Height - 2);
                context.DrawRectangle(BrushOf("Ppg", 0.12), new Pen(BrushOf("Ppg"), 1.3), column, 5, 5);
            }

            if (!isBeat || _movedToX is not null)
            {
                var pen = new Pen(BrushOf("Ppg"), 1, DashStyle.Dash);
                context.DrawLine(pen, new(x + 0.5, Area.Top), new(x + 0.5, Area.Bottom));
            }
        }
    }

    protected override void Press(ReviewViewModel review, PointerPressedEventArgs e)
    {
        (_viewAtPress, _isSecondClick) = (review.View, e.ClickCount == 2);
        (_movesBeat, _movedToX) = (IsOnSelectedBeat(e.GetPosition(this).X), null);
    }

    protected override void Drag(ReviewViewModel review, double fromX, double toX)
    {
        _movedToX = _movesBeat ? Math.Clamp(toX, Area.Left, Area.Right) : null;
        review.View = _movesBeat ? review.View : _viewAtPress.Panned((fromX - toX) / Area.Width);
        InvalidateVisual();
    }

    protected override void Release(ReviewViewModel review, double x, bool wasDragged)
    {
        if (_movedToX is double toX)
        {
            _movedToX = null;
            review.Selection.MoveBeat(MicrosecondsAt(toX));
            InvalidateVisual();
        }
        else if (!wasDragged)
        {
            review.Selection.PointAt(MicrosecondsAt(x), MicrosecondsAt(x + ReachPixels) - MicrosecondsAt(x));
            if (_isSecondClick)
            {
                review.Selection.Add();
            }
        }
    }

    protected override double ZoomAnchor(Viewport view, double x) =>
        view.From + (Math.Clamp((x - Area.Left) / Area.Width, 0, 1) * view.Width);

    protected override void OnPointerMoved(PointerEventArgs e)
    {
        base.OnPointerMoved(e);
        Cursor = _movedToX is not null || IsOnSelectedBeat(e.GetPosition(this).X) ? MoveCursor.Value : null;
    }

    private bool IsOnSelectedBeat(double x) =>
        Review?.Selection is { IsBeat: true, CursorUs: long beatUs }
        && Math.Abs(PixelOf(beatUs / 1e6) - x) <= ReachPixels;
}
