namespace HrvEdge.Viewer.Review;

/// <summary>The seconds in view, out of so many.</summary>
internal readonly record struct Viewport(double From, double Width, double Whole)
{
    private const double Narrowest = 0.5;

    public double To => From + Width;

    public double Middle => From + (Width / 2);

    public bool Contains(double seconds) => seconds >= From && seconds <= To;

    public Viewport StartingAt(double from) => this with { From = Math.Clamp(from, 0, Math.Max(0, Whole - Width)) };

    public Viewport Around(double middle) => StartingAt(middle - (Width / 2));

    public Viewport Panned(double widths) => StartingAt(From + (widths * Width));

    /// <summary>The moment <paramref name="anchor"/> keeps its place.</summary>
    public Viewport Zoomed(double factor, double anchor)
    {
        double width = Math.Clamp(Width * factor, Narrowest, Whole);
        return (this with { Width = width }).StartingAt(anchor - ((anchor - From) * width / Width));
    }
}
