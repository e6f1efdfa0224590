using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Conditioning;

/// <summary>
/// Watches raw samples, a tick at a time, for standing still: anywhere (flat), or at a limit (clipped).
/// </summary>
internal sealed class RangeWatch
{
    // A converter with nothing on its input still flickers by a count or two.
    private const int Flicker = 2;
    private const int TicksPerEpoch = 32;

    private int _stillLow, _stillHigh;
    private int _low, _high, _earlierLow, _earlierHigh;
    private long _ticks;
    private long _typical;
    private int _lastLow, _lastHigh;

    // One bit a tick, the newest lowest.
    private long _clipped;

    /// <summary>For how many ticks the signal has stayed within a flicker.</summary>
    public long StillTicks { get; private set; }

    public void Push(int[] samples, int count)
    {
        Lanes.Range(samples, count, out int low, out int high);
        if (StillTicks == 0 || (long)Max(high, _stillHigh) - Min(low, _stillLow) > Flicker)
        {
            StillTicks = 0;
            _stillLow = low;
            _stillHigh = high;
        }

        _stillLow = Min(low, _stillLow);
        _stillHigh = Max(high, _stillHigh);
        StillTicks += (long)high - low <= Flicker ? 1 : 0;

        // The limits are the extremes of this epoch and the last, so they follow a change of gain or offset.
        if (_ticks % TicksPerEpoch == 0)
        {
            _earlierLow = _ticks == 0 ? low : _low;
            _earlierHigh = _ticks == 0 ? high : _high;
            _low = low;
            _high = high;
        }

        _low = Min(low, _low);
        _high = Max(high, _high);
        long middle = ((long)low + high) / 2;
        _typical = _ticks++ == 0 ? middle : _typical + ((middle - _typical) / 16);
        bool held = low == high && low == _lastLow && high == _lastHigh;
        _clipped = (_clipped << 1) | (held && IsLimit(low) ? 3L : 0);
        _lastLow = low;
        _lastHigh = high;
    }

    /// <summary>Whether the signal was clipped from this many ticks ago up to that many.</summary>
    public bool WasClipped(long oldest, long newest)
    {
        int first = (int)Clamp(newest, 0, 62);
        int length = (int)Clamp(oldest, first, 62) - first + 1;
        return ((_clipped >> first) & ((1L << length) - 1)) != 0;
    }

    public void Reset() => _ticks = StillTicks = _clipped = 0;

    /// <summary>A level that the signal keeps close to is its baseline, even if it never goes beyond it.</summary>
    private bool IsLimit(int level)
    {
        int low = Min(_low, _earlierLow);
        int high = Max(_high, _earlierHigh);
        return (level == low || level == high) && Abs(level - _typical) * 4 > (long)high - low
            && (long)high - low > 16 * Flicker;
    }
}
