namespace HrvEdge.Core.Detection;

/// <summary>A published detector under the name that users choose it by.</summary>
internal sealed class NamedDetector(string name, SignalKind kind, PeakDetectorFactory create)
{
    public string Name { get; } = name;

    public SignalKind Kind { get; } = kind;

    public PeakDetectorFactory Create { get; } = create;
}
