using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Charts;

/// <summary>
/// The typeface that comes with the program, so that reports look alike on machines with any fonts or none.
/// </summary>
internal sealed class Typefaces : IFontResolver
{
    public const string RegularFile = "Inter-Regular.ttf";
    public const string StrongFile = "Inter-SemiBold.ttf";

    private const string FamilyName = "Inter";

    static Typefaces() => Fonts.FontResolvers.Insert(0, new Typefaces());

    /// <summary>Reading it makes the typeface known to ScottPlot.</summary>
    public static string Family => FamilyName;

    public static SKTypeface Regular { get; } = Load(RegularFile);

    public static SKTypeface Strong { get; } = Load(StrongFile);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) =>
        fontName == FamilyName ? Regular : null;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        CreateTypeface(fontName, bold: false, italic: false);

    private static SKTypeface Load(string file)
    {
        using SKData data = SKData.CreateCopy(Embedded.Read(file));
        return SKTypeface.FromData(data);
    }
}
