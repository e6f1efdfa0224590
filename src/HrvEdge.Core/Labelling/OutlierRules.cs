namespace HrvEdge.Core.Labelling;

/// <summary>
/// The two fixed rules of HRV PLUX (Medeiros 2010). The labeller starts from them, and departs from them only as it
/// learns the subject's own rhythm. Changes are in thousandths of the interval before.
/// </summary>
internal static class OutlierRules
{
    /// <summary>Kamath: a sinus interval is at most 24.5 % shorter than the one before.</summary>
    public const int KamathShortening = 245;

    /// <summary>Kamath: a sinus interval is at most 32.5 % longer than the one before.</summary>
    public const int KamathLengthening = 325;

    /// <summary>A longer interval hides a skipped beat, unless its neighbours show so slow a rhythm.</summary>
    public const int LongestUs = 1_800_000;

    public static int Change(int fromUs, int toUs) =>
        (int)IntegerMath.Min(((long)toUs - fromUs) * 1000 / fromUs, 1_000_000);
}
