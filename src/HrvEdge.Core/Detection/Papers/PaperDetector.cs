using HrvEdge.Core.Filters;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// What the published detectors share, to run on a stream at any rate. Rates above 1000 Hz are averaged down to it or
/// below. Samples gain four fraction bits, so that small signals survive filtering, and so stay within ±2^28.
/// </summary>
internal abstract class PaperDetector : IPeakDetector
{
    /// <summary>One count of the input. What moves by less is rounding, not signal.</summary>
    protected const int OneCount = 1 << FractionBits;

    private const int FractionBits = 4;
    private const int HighestMillihertz = 1_000_000;
    private const int HistoryMs = 3000;

    private readonly PeakFound _found;
    private readonly int _stride, _delay, _longestDelay;
    private long _sum, _inputs, _lastPeak = -1;
    private int _summed, _newest;

    /// <param name="rate">The input's rate.</param>
    /// <param name="found">Gets the peaks.</param>
    /// <param name="delayMs">How late the filters make the signal in which peaks are placed.</param>
    protected PaperDetector(SampleRate rate, PeakFound found, int delayMs)
    {
        _found = found;
        _stride = (rate.Millihertz + HighestMillihertz - 1) / HighestMillihertz;
        _delay = (int)((long)delayMs * rate.Millihertz / 1_000_000);
        _longestDelay = rate.SamplesIn(PeakDetector.LongestDelayMs) - 1;
        Rate = SampleRate.FromMillihertz(rate.Millihertz / _stride);
    }

    /// <summary>The rate that <see cref="Step"/> is called at, and that its indices count in.</summary>
    protected SampleRate Rate { get; }

    /// <summary>The index of the sample that <see cref="Step"/> is given.</summary>
    protected long Now { get; private set; }

    /// <summary>How long the last value is held at the end, to bring out the peaks still in the filters.</summary>
    protected virtual int FlushSamples => Rate.SamplesIn(600);

    public void Push(int sample)
    {
        _inputs++;
        _sum += sample;
        if (++_summed == _stride)
        {
            _newest = (int)((_sum << FractionBits) / _stride);
            _sum = _summed = 0;
            Step(_newest);
            Now++;
        }
    }

    public void Finish()
    {
        for (long end = Now + FlushSamples; Now < end; Now++)
        {
            Step(_newest);
        }

        Reset();
        Now = _sum = _inputs = _summed = _newest = 0;
        _lastPeak = -1;
    }

    /// <summary>The square, less its fraction bits: within 2^56 for a value within ±2^30.</summary>
    protected static long Energy(int value) => ((long)value * value) >> FractionBits;

    /// <summary>The first index of the highest value from one index to another, both included.</summary>
    protected static long Highest(SampleHistory history, long from, long to, bool ignoreSign = false)
    {
        long best = from;
        int highest = int.MinValue;
        for (long index = from; index <= to; index++)
        {
            int value = ignoreSign ? IntegerMath.Abs(history[index]) : history[index];
            if (value > highest)
            {
                highest = value;
                best = index;
            }
        }

        return best;
    }

    protected SampleHistory NewHistory() => new(Rate.SamplesIn(HistoryMs));

    /// <summary>Passes a peak on, unless it is out of order, too late, or only a slope cut off by an end.</summary>
    protected void Report(long index)
    {
        long peak = (index * _stride) + (_stride / 2) - _delay;
        if (peak > 0 && peak > _lastPeak && peak < _inputs - 1 - _delay && _inputs - peak <= _longestDelay)
        {
            _found(_lastPeak = peak);
        }
    }

    protected abstract void Step(int sample);

    protected abstract void Reset();
}
