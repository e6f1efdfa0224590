using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Core.Detection;
using HrvEdge.Core.Detection.Papers;

namespace HrvEdge.Analysis;

/// <summary>The beat detectors that a <see cref="ChannelPipeline"/> can use.</summary>
public static class Detectors
{
    /// <summary>The name of HrvEdge's own detector, for either kind of signal.</summary>
    public const string Default = "default";

    public static IReadOnlyList<string> For(SignalKind kind) =>
        [Default, .. PaperDetectors.All.Where(detector => detector.Kind == kind).Select(detector => detector.Name)];

    /// <summary>The published detector of that name, or null for the default.</summary>
    internal static PeakDetectorFactory? Find(string? name, SignalKind kind)
    {
        if (name is null || name.Equals(Default, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return Array.Find(PaperDetectors.All, d => d.Kind == kind && d.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?.Create
            ?? throw new UsageException(
                $"There is no {kind.Name().ToUpperInvariant()} detector '{name}'; use one of {string.Join(", ", For(kind))}.");
    }
}
