namespace HrvEdge.Core.Detection.Papers;

internal static class PaperDetectors
{
    public static readonly NamedDetector[] All = new NamedDetector[0];
}
