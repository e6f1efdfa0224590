using HrvEdge.Core;

namespace HrvEdge.Formats.Beats;

/// <summary>The beats that were found while a channel was recorded. They outlast its samples.</summary>
internal interface IStoredBeats
{
    /// <summary>Feeds the sink the state in force at the start of a span, and the span's beats and states.</summary>
    void Read(IBeatSink sink, long fromUs, long toUs, Action<double> progress);

    /// <summary>The samples that are held between two indices, not counting gaps.</summary>
    long CountSamples(long first, long end);
}
