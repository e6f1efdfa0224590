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
    private const int Harmless = 440;

    // Levels.
    private const int QuietLevel = 100;
    private const int TooMuchToLearn = 200;

    // In 64ths of the way for each beat: it rises faster than it falls, but a truly quiet interval clears it at once.
    private const int RiseRate = 24;
    private const int FallRate = 10;
    private const int QuietFall = 8;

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
            int nearness = Log2(between) - Min(height, _lastHeight) + Harmless;
            int level = Clamp(nearness, 0, Harmless);
            WasQuiet = level < QuietLevel;
            int rate = level > Level ? RiseRate : FallRate + Clamp(-nearness / QuietFall, 0, 64 - FallRate);
            Level += ((level - Level) * rate) >> 6;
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
