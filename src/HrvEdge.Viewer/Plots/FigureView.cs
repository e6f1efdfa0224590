using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using Avalonia.Media.Imaging;
using Avalonia.Platform;
using Avalonia.Styling;
using HrvEdge.Reports.Charts;
using SkiaSharp;
using AxisLimits = ScottPlot.AxisLimits;
using Palette = HrvEdge.Reports.Charts.Theme;

namespace HrvEdge.Viewer.Plots;

/// <summary>
/// Shows a figure of Reports. It is drawn on another thread, one picture at a time, and only the newest wish is
/// served, so that no figure can hold up the window.
/// </summary>
internal class FigureView : Control
{
    public static readonly StyledProperty<Figure?> FigureProperty =
        AvaloniaProperty.Register<FigureView, Figure?>(nameof(Figure));

    public static readonly StyledProperty<bool> IsFadedProperty =
        AvaloniaProperty.Register<FigureView, bool>(nameof(IsFaded));

    private readonly Painter _painter = new();
    private Wish? _drawn;
    private Picture? _picture;
    private bool _isDrawing;

    static FigureView() => AffectsRender<FigureView>(FigureProperty, IsFadedProperty);

    public FigureView() => ActualThemeVariantChanged += (_, _) => InvalidateVisual();

    public Figure? Figure
    {
        get => GetValue(FigureProperty);
        set => SetValue(FigureProperty, value);
    }

    /// <summary>Takes the colour out of what is no longer live.</summary>
    public bool IsFaded
    {
        get => GetValue(IsFadedProperty);
        set => SetValue(IsFadedProperty, value);
    }

    /// <summary>Whether the picture shows the newest figure.</summary>
    public bool IsCurrent => _drawn == Wanted;

    /// <summary>The values at the edges of <see cref="Area"/> in the picture.</summary>
    public AxisLimits Limits => _picture?.Limits ?? new(0, 1, 0, 1);

    /// <summary>Where the data is.</summary>
    public Rect Area => _picture?.Area ?? new(0, 0, 1, 1);

    /// <summary>In place of the figure's own limits.</summary>
    protected AxisLimits? Zoom { get; set; }

    private Wish? Wanted => Figure is { Withheld: null } figure && Bounds is { Width: > 80, Height: > 40 }
        ? new(figure, Bounds.Size, TopLevel.GetTopLevel(this)?.RenderScaling ?? 1, Zoom, Look)
        : null;

    private Palette Look
    {
        get
        {
            Palette theme = ActualThemeVariant == ThemeVariant.Dark ? Palette.Dark : Palette.Light;
            ScottPlot.Color grey = theme.Tint(theme.Muted, 0.6);
            return (IsFaded ? theme with { Data = grey, Fit = grey } : theme) with { FontSize = 11 };
        }
    }

    public double PixelOf(double x) => Area.Left + ((x - Limits.Left) / Limits.HorizontalSpan * Area.Width);

    public double ValueAt(double pixel) => Limits.Left + ((pixel - Area.Left) / Area.Width * Limits.HorizontalSpan);

    public override void Render(DrawingContext context)
    {
        Wish? wish = Wanted;
        context.FillRectangle(Brushes.Transparent, new Rect(Bounds.Size));
        if (wish is null)
        {
            Show(null, null);
        }
        else if (wish != _drawn && !_isDrawing)
        {
            DrawAsync(wish);
        }

        if (_picture is { Bitmap: var bitmap })
        {
            using DrawingContext.PushedState clip = context.PushClip(new Rect(Bounds.Size));
            context.DrawImage(bitmap, new Rect(bitmap.PixelSize.ToSize(_drawn!.Scaling)));
        }
    }

    protected override void OnDetachedFromVisualTree(VisualTreeAttachmentEventArgs e)
    {
        base.OnDetachedFromVisualTree(e);
        Show(null, null);
    }

    private void Show(Wish? wish, Picture? picture)
    {
        _picture?.Bitmap.Dispose();
        (_drawn, _picture) = (wish, picture);
    }

    private async void DrawAsync(Wish wish)
    {
        _isDrawing = true;
        Picture? picture = null;
        try
        {
            picture = await Task.Run(() => _painter.Paint(wish))
                .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding);
        }
        finally
        {
            _isDrawing = false;
            Show(wish, picture);
            InvalidateVisual();
        }
    }

    private sealed record Wish(Figure Figure, Size Size, double Scaling, AxisLimits? Zoom, Palette Theme);

    private sealed record Picture(Bitmap Bitmap, AxisLimits Limits, Rect Area);

    private sealed class Painter
    {
        private ScottPlot.Plot? _plot;
        private (Figure?, Palette?) _defined;
        private AxisLimits _ownLimits;

        public Picture Paint(Wish wish)
        {
            _ = Typefaces.Family;
            _plot ??= new ScottPlot.Plot();
            if (_defined != (wish.Figure, wish.Theme))
            {
                wish.Figure.DrawOn(_plot, wish.Theme);
                (_defined, _ownLimits) = ((wish.Figure, wish.Theme), _plot.Axes.GetLimits());
            }

            _plot.Axes.SetLimits(wish.Zoom ?? _ownLimits);
            var size = PixelSize.FromSize(wish.Size, wish.Scaling);
            using var pixels = new SKBitmap(size.Width, size.Height, SKColorType.Bgra8888, SKAlphaType.Premul);
            using var canvas = new SKCanvas(pixels);
            canvas.Scale((float)wish.Scaling);
            _plot.Render(canvas, (int)wish.Size.Width, (int)wish.Size.Height);
            ScottPlot.PixelRect area = _plot.LastRender.DataRect;
            var bitmap = new Bitmap(
                PixelFormat.Bgra8888, AlphaFormat.Premul, pixels.GetPixels(), size, new(96, 96), pixels.RowBytes);
            return new Picture(bitmap, _plot.Axes.GetLimits(), new Rect(area.Left, area.Top, area.Width, area.Height));
        }
    }
}
