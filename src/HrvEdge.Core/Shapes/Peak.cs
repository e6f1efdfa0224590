namespace HrvEdge.Core.Shapes;

/// <summary>A peak of the envelope. Heights and ratios are by <see cref="IntegerMath.Log2"/>.</summary>
internal struct Peak
{
    public long Index;
    public int Height;

    /// <summary>Its height over the background.</summary>
    public int Ratio;

    /// <summary>A fit that was already worked out, if any.</summary>
    public Match Match;
}
