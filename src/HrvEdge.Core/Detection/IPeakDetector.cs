namespace HrvEdge.Core.Detection;

/// <summary>
/// A streaming detector that places each beat on a sample. A stretch of signal starts at sample 0 with the value 0, so
/// filters need no priming, and its samples stay within ±2^<see cref="PeakDetector.SampleBits"/>.
/// </summary>
internal interface IPeakDetector
{
    void Push(int sample);

    /// <summary>The stretch has ended: reports what is pending, and forgets all, ready for a new stretch.</summary>
    void Finish();
}

/// <summary>
/// Takes peaks in rising order, each at most <see cref="PeakDetector.LongestDelayMs"/> after it occurred.
/// </summary>
internal delegate void PeakFound(long sampleIndex);

internal delegate IPeakDetector PeakDetectorFactory(SampleRate rate, PeakFound found);

/// <summary>The limits that every <see cref="IPeakDetector"/> works within.</summary>
internal static class PeakDetector
{
    public const int SampleBits = 24;

    public const int LongestDelayMs = 2600;
}
