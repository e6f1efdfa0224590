using Avalonia.Platform;
using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Viewer.Plots;

/// <summary>Gives ScottPlot the window's own typeface, so that plots look alike on every system.</summary>
internal sealed class PlotFont : IFontResolver
{
    private const string Family = "Inter";

    static PlotFont() => Fonts.FontResolvers.Insert(0, new PlotFont());

    public static string Name => Family;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => Load(fontName);

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        Load(fontName);

    private static SKTypeface? Load(string fontName) => fontName == Family
        ? SKTypeface.FromStream(AssetLoader.Open(new Uri("avares://Avalonia.Fonts.Inter/Assets/Inter-Regular.ttf")))
        : null;
}
