using ScottPlot;

namespace HrvEdge.Reports.Charts;

/// <summary>The colours of figures and pages. Meaning is never in colour alone: marks differ in shape too.</summary>
internal sealed record Theme(
    Color Paper, Color Grid, Color Rule, Color Muted, Color Text, Color Data, Color Fit, Color Warning, Color Danger)
{
    public static Theme Light { get; } =
        Of("#FFFFFF", "#EDF0F3", "#CFD6DD", "#5F6C7A", "#17212B", "#0B7A75", "#4F5BD5", "#A35F00", "#C62F3E");

    public static Theme Dark { get; } =
        Of("#171E26", "#212A34", "#3A4653", "#93A1B0", "#E6ECF2", "#3DD6C3", "#97A3FF", "#F5B544", "#FF7B87");

    public float FontSize { get; init; } = 10.5f;

    public Color LongFill => Tint(Color.FromHex("#F0364A"), 0.24);

    public Color EctopicFill => Tint(Color.FromHex("#FFD21F"), 0.28);

    public Color TileFill => Tint(Data, 0.07);

    public Color NoticeFill => Tint(Warning, 0.1);

    /// <summary>A colour thinned with the paper's. It is opaque, so it prints the same everywhere.</summary>
    public Color Tint(Color color, double strength) => Paper.MixedWith(color, strength);

    private static Theme Of(params string[] hex)
    {
        Color[] c = Array.ConvertAll(hex, Color.FromHex);
        return new Theme(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8]);
    }
}
