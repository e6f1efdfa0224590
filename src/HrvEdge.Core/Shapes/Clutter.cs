using HrvEdge.Core.Conditioning;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Shapes;

/// <summary>
/// How near the highest peak between two beats comes to the beats, averaged over the last few intervals. Electrode
/// motion makes single peaks on a quiet background, which a mean noise level overlooks and this does not.
/// </summary>
internal sealed class Clutter(Trace trace)
{
    // Peaks this far below the beats do not count.
    private static int Harmless = 440;
    private static int QuietLevel = 100;
    private static int TooMuchToLearn = 200;

    // In 64ths of the way for each beat: it rises faster than it falls.
    private static int RiseRate = 24;
    private static int FallRate = 10;
    private static int QuietFallRate = 24;

    private long _lastIndex = -1;
    private int _lastHeight;

    /// <summary>From 0, in 256ths of an octave.</summary>
    public int Level { get; private set; }

    /// <summary>Whether templates would learn noise.</summary>
    public bool IsHigh => Level >= TooMuchToLearn;

    /// <summary>Whether the last interval held nothing like a beat.</summary>
    public bool WasQuiet { get; private set; }

    public void Add(long index, int height)
    {
        int guard = trace.Traits.BeatHalfWidth;
        long first = Max(_lastIndex + guard, index - (2 * trace.Traits.Hertz));
        if (_lastIndex >= 0)
        {
            int between = trace.Envelope.Highest(first, index - guard, stride: 2);
            int level = Clamp(Log2(between) - Min(height, _lastHeight) + Harmless, 0, Harmless);
            WasQuiet = level < QuietLevel;
            Level += ((level - Level) * (level > Level ? RiseRate : level == 0 ? QuietFallRate : FallRate)) >> 6;
        }

        _lastIndex = index;
        _lastHeight = height;
    }

    public void Restart()
    {
        _lastIndex = -1;
        Level = 0;
    }
}
