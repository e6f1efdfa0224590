namespace HrvEdge.Core;

/// <summary>
/// Receives what is found in one channel. Times are microseconds from the start of the recording. Beats come in order
/// of time, as do states, and nothing is ever revised. The calls do not depend on how samples were split into blocks.
/// </summary>
public interface IBeatSink
{
    void OnBeat(Beat beat);

    /// <summary>The channel is in this state from this time on. The first call gives the state at the start.</summary>
    void OnState(long timeUs, SignalState state);

    /// <summary>
    /// Every beat and state before this time has been given, so a window that ends by then is complete. The last call
    /// gives the end of the recording.
    /// </summary>
    void OnSettled(long timeUs);
}
