using HrvEdge.Analysis;

namespace HrvEdge.Formats;

/// <summary>What a file that HrvEdge recorded says of the run that made it.</summary>
internal sealed record RecordedRun(AnalysisSettings Settings, bool IsSimulated);
