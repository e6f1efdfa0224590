using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// Pan and Tompkins (1985) as Medeiros (2010) uses it: a 2 to 30 Hz band-pass, derivative, square, a 150 ms moving
/// integral, an adaptive threshold, a local search and a 200 ms refractory period.
/// <para>
/// Departures: Medeiros leaves the threshold open, so it is the original's, with its search-back and T-wave test, on
/// the integral alone and with one running mean interval. The feature and levels are kept as roots, to fit 32 bits.
/// </para>
/// </summary>
internal sealed class PanTompkins : ThresholdDetector
{
    private readonly FilterChain _band;
    private readonly MovingSum _integral;
    private readonly int _refractory, _tWaveReach, _longestWait;
    private long _noise, _meanInterval;

    // The highest peak that a higher one may still replace, the last beat, and the best peak refused since that.
    private Peak _pending, _beat, _refused;

    public PanTompkins(SampleRate rate, PeakFound found)
        : base(rate, found, delayMs: 6)
    {
        _band = new FilterChain(NewHistory(), Biquad.HighPass(Rate, 2), Biquad.LowPass(Rate, 30));
        _integral = new MovingSum(Rate.SamplesIn(150));
        _refractory = Rate.SamplesIn(200);
        _tWaveReach = Rate.SamplesIn(360);
        _longestWait = Rate.SamplesIn(2000);
    }

    // The original's quarter and half apply to energies, so here they are a half and 70 %.
    private long Threshold => _noise + ((Level - _noise) / 2);

    protected override int Transform(int sample)
    {
        _band.Push(sample);
        return (int)Sqrt(_integral.Push(Energy(_band.Slope)));
    }

    protected override void Restart(long index)
    {
        _noise = 0;
        _meanInterval = Rate.SamplesIn(1000);
        _pending = _beat = _refused = default;
    }

    protected override void Decide(long index)
    {
        if (_pending.Height > 0 && index - _pending.Index > _refractory)
        {
            Classify(_pending);
            _pending = default;
        }

        int height = Feature[index - 1];
        if (height > Feature[index] && height >= Feature[index - 2] && height > Max(_pending.Height, OneCount))
        {
            _pending = new Peak { Index = index - 1, Height = height };
        }

        bool isOverdue = index - _beat.Index > _meanInterval * 166 / 100 || index - _refused.Index > _longestWait;
        if (isOverdue && _refused.Height > Threshold * 7 / 10 && _pending.Height <= Threshold)
        {
            Take(_refused, weight: 4);
        }
    }

    protected override void ResetFilters()
    {
        _band.Reset();
        _integral.Reset();
    }

    private void Classify(Peak peak)
    {
        SampleHistory band = _band.Output;
        for (long index = peak.Index - _integral.Length; index <= peak.Index; index++)
        {
            peak.Slope = Max(peak.Slope, Abs(band[index] - band[index - 1]));
        }

        bool isTWave = _beat.Height > 0 && peak.Index - _beat.Index < _tWaveReach && peak.Slope < _beat.Slope / 2;
        if (peak.Height > Threshold && !isTWave)
        {
            Take(peak, weight: 8);
            return;
        }

        _noise += (peak.Height - _noise) / 8;
        if (!isTWave && peak.Height > _refused.Height)
        {
            _refused = peak;
        }
    }

    private void Take(Peak peak, int weight)
    {
        Level += (peak.Height - Level) / weight;
        if (_beat.Height > 0)
        {
            _meanInterval += (peak.Index - _beat.Index - _meanInterval) / 8;
        }

        _beat = peak;
        _refused = default;
        Accept(Highest(_band.Output, peak.Index - _integral.Length, peak.Index, ignoreSign: true));
    }

    private struct Peak
    {
        public long Index;
        public int Height;
        public int Slope;
    }
}
