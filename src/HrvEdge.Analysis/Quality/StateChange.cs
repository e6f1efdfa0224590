using HrvEdge.Core;

namespace HrvEdge.Analysis.Quality;

/// <summary>A channel is in this state from this time until the next change.</summary>
internal readonly record struct StateChange(long TimeUs, SignalState State);
