using System;

namespace HrvEdge.Core.Hrv;

/// <summary>
/// Time-domain HRV over a sliding window, at a constant cost per beat and in fixed memory. An interval is in the window
/// while both of its beats are. No difference is taken across a gap or an interval that does not count.
/// </summary>
public sealed class RunningHrv
{
    private readonly long[] _startsUs;
    private readonly int[] _intervalsUs;
    private readonly bool[] _followsPrevious;
    private readonly bool _everyIntervalCounts;
    private int _oldest;
    private int _newestUs;
    private long _windowStartUs;

    /// <param name="capacity">The most intervals to hold. One more pushes the oldest out of the window.</param>
    /// <param name="everyIntervalCounts">Whether intervals that are not normal-to-normal count too.</param>
    public RunningHrv(int capacity, bool everyIntervalCounts = false)
    {
        if (capacity is < 2 or > 1 << 30)
        {
            throw new ArgumentOutOfRangeException(nameof(capacity));
        }

        _startsUs = new long[capacity];
        _intervalsUs = new int[capacity];
        _followsPrevious = new bool[capacity];
        _everyIntervalCounts = everyIntervalCounts;
    }

    /// <summary>The figures of the window as it stands. The same object stays up to date.</summary>
    public HrvSums Sums { get; } = new();

    /// <summary>Takes the next beat. Every beat must be given, normal or not, so that breaks are seen.</summary>
    public void Add(Beat beat)
    {
        long startUs = beat.TimeUs - beat.IntervalUs;
        if (!Counts(beat, _everyIntervalCounts) || startUs < _windowStartUs)
        {
            _newestUs = 0;
            return;
        }

        if (Sums.IntervalCount == _startsUs.Length)
        {
            RemoveOldest();
        }

        int slot = (_oldest + Sums.IntervalCount) % _startsUs.Length;
        _startsUs[slot] = startUs;
        _intervalsUs[slot] = beat.IntervalUs;
        _followsPrevious[slot] = _newestUs != 0;
        Sums.Change(beat.IntervalUs, _newestUs, neighbourIsEarlier: true, 1);
        _newestUs = beat.IntervalUs;
    }

    /// <summary>Moves the window's start forward to this time.</summary>
    public void StartAt(long timeUs)
    {
        _windowStartUs = IntegerMath.Max(_windowStartUs, timeUs);
        while (Sums.IntervalCount > 0 && _startsUs[_oldest] < _windowStartUs)
        {
            RemoveOldest();
        }
    }

    internal static bool Counts(Beat beat, bool everyIntervalCounts) =>
        beat.IntervalUs is > 0 and <= HrvSums.LongestIntervalUs && (everyIntervalCounts || beat.IsNormalToNormal);

    private void RemoveOldest()
    {
        int next = (_oldest + 1) % _startsUs.Length;
        bool isLast = Sums.IntervalCount == 1;
        int neighbourUs = !isLast && _followsPrevious[next] ? _intervalsUs[next] : 0;
        Sums.Change(_intervalsUs[_oldest], neighbourUs, neighbourIsEarlier: false, -1);
        _oldest = next;
        _newestUs = isLast ? 0 : _newestUs;
    }
}
