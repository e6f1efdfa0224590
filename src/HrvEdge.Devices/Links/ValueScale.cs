namespace HrvEdge.Devices.Links;

/// <summary>
/// Turns numbers that came as text, perhaps with decimals, into the integer counts that the pipeline takes.
/// </summary>
internal readonly record struct ValueScale(double CountsPerUnit)
{
    private const int FinestScale = 10_000;
    private const int Roomy = 1 << 21;

    /// <summary>Whole numbers stay as they are. Others keep up to four decimals, with room left to grow.</summary>
    public static ValueScale For(IReadOnlyCollection<double> heard)
    {
        int scale = heard.All(double.IsInteger) ? 1 : FinestScale;
        while (scale > 1 && heard.Max(Math.Abs) * scale > Roomy)
        {
            scale /= 10;
        }

        return new ValueScale(scale);
    }

    /// <summary>False if it does not fit 24 bits, signed or unsigned.</summary>
    public bool TryCount(double value, out int count)
    {
        double scaled = Math.Round(value * CountsPerUnit);
        count = (int)scaled;
        return scaled is >= -(1 << 23) and < 1 << 24;
    }
}
