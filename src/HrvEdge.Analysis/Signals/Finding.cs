using HrvEdge.Core;

namespace HrvEdge.Analysis.Signals;

/// <summary>What a sensor that finds beats by itself says of the time since its last finding.</summary>
/// <param name="TimeUs">Where that time ends, from the start of the recording.</param>
/// <param name="State">What the signal was like until then.</param>
/// <param name="Beat">The beat at that end, if there is one.</param>
internal readonly record struct Finding(long TimeUs, SignalState State, Beat? Beat = null);
