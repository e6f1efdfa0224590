using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// Medeiros (2010): after a 16 Hz low-pass, the rises of the last 150 ms are summed, and a pulse is the maximum between
/// the sum's crossings of a threshold set by the pulse before. When 110 % of the last interval passes without one, the
/// search starts again from that pulse with a lower threshold.
/// <para>
/// Departures: the thesis leaves the thresholds open; here they are 60 % and 30 % of the pulse before. The first level
/// is three times the sum's mean over two seconds, not ten, so that the delay is bounded. The back-search leaves out
/// the first half of the last interval, where the dicrotic wave lies.
/// </para>
/// </summary>
internal sealed class SlopeSum : ThresholdDetector
{
    private const long None = -1;

    private readonly bool _searchesBack;
    private readonly FilterChain _smooth;
    private readonly MovingSum _rises;
    private readonly int _longestPulse;
    private long _crossing, _lastPulse, _lastInterval;
    private bool _isLowered;

    public SlopeSum(SampleRate rate, PeakFound found, bool searchesBack)
        : base(rate, found, delayMs: 14)
    {
        _searchesBack = searchesBack;
        _smooth = new FilterChain(NewHistory(), Biquad.LowPass(Rate, 16));
        _rises = new MovingSum(Rate.SamplesIn(150));
        _longestPulse = Rate.SamplesIn(500);
    }

    protected override int Transform(int sample)
    {
        _smooth.Push(sample);
        return (int)Min(_rises.Push(Max(_smooth.Slope, 0)), int.MaxValue);
    }

    // At a fast heart rate, three times the mean lies above every pulse.
    protected override long LevelOf(long from, long to)
    {
        long sum = 0;
        for (long index = from; index <= to; index++)
        {
            sum += Feature[index];
        }

        return Min(3 * sum / (to - from + 1), base.LevelOf(from, to));
    }

    protected override void Restart(long index)
    {
        _crossing = _lastPulse = _lastInterval = None;
        _isLowered = false;
    }

    protected override void Decide(long index)
    {
        long threshold = Max(Level * (_isLowered ? 30 : 60) / 100, 2 * OneCount);
        if (_crossing != None)
        {
            if (Feature[index] <= threshold || index - _crossing > _longestPulse)
            {
                Take(index);
            }
        }
        else if (Feature[index] > threshold && Feature[index - 1] <= threshold)
        {
            _crossing = index;
        }
        else if (_searchesBack && !_isLowered && _lastInterval != None && index - _lastPulse > _lastInterval * 11 / 10)
        {
            _isLowered = true;
            Rewind(_lastPulse + (_lastInterval / 2));
        }
    }

    protected override void ResetFilters()
    {
        _smooth.Reset();
        _rises.Reset();
    }

    private void Take(long end)
    {
        long pulse = Highest(_smooth.Output, _crossing, end);
        Level = Feature[Highest(Feature, _crossing, end)];
        _lastInterval = _lastPulse == None ? None : pulse - _lastPulse;
        _lastPulse = pulse;
        _crossing = None;
        _isLowered = false;
        Accept(pulse);
    }
}
