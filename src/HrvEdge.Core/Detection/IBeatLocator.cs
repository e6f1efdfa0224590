using HrvEdge.Core.Labelling;

namespace HrvEdge.Core.Detection;

/// <summary>Takes beats in order, timed from the start of the stretch.</summary>
internal delegate void BeatSighted(Sighting sighting);

/// <summary>Finds the beats of a stretch, each within <see cref="PeakDetector.LongestDelayMs"/>.</summary>
internal interface IBeatLocator
{
    /// <summary>Takes samples that the trace already has. <paramref name="nowUs"/> is where they end.</summary>
    void Advance(int[] samples, int count, long nowUs);

    /// <summary>Reports what is pending at the end of a stretch, and makes ready for the next.</summary>
    void Finish(long nowUs);

    /// <summary>Drops what it has learnt about the signal.</summary>
    void Forget();
}
