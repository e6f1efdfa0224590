using System;
using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>What Miranda and Correia add to Kathirvel's detector.</summary>
[Flags]
internal enum Heuristics
{
    None = 0,

    /// <summary>The baseline is removed first.</summary>
    Detrend = 1,

    /// <summary>Negative values of the band-passed signal are set to zero.</summary>
    Truncate = 2,

    /// <summary>The R peak is sought in the band-passed signal, not the raw one.</summary>
    FilteredPeak = 4,

    All = Detrend | Truncate | FilteredPeak,
}

/// <summary>
/// Kathirvel et al. (2011) as Miranda and Correia (2019) describe it: a 5 to 20 Hz band-pass, derivative, square,
/// threshold, Shannon energy and an envelope. Where the envelope's Gaussian derivative falls through zero is a beat,
/// placed on the highest sample nearby.
/// <para>
/// Departures, since a stream has no whole record: the filters run forwards only; the threshold and the scale are
/// medians over the last ten seconds; detrending is a 0.3 Hz high-pass. Four moving sums stand in for the Gaussian,
/// which makes the work per sample constant.
/// </para>
/// </summary>
internal sealed class Kathirvel : PaperDetector
{
    private const int GaussianSums = 4;

    // Four moving sums of this length have the paper's standard deviation of 100 ms.
    private const int GaussianSumMs = 173;

    private readonly Heuristics _heuristics;
    private readonly FilterChain _raw, _band;
    private readonly SampleHistory _slopes;
    private readonly ShannonEnergy _energy;
    private readonly MovingSum[] _smoothing = new MovingSum[1 + GaussianSums];
    private readonly int _smoothingDelay, _reach;
    private long _next, _envelope;
    private bool _isRising;

    public Kathirvel(SampleRate rate, PeakFound found, Heuristics heuristics)
        : base(rate, found, delayMs: 0)
    {
        _heuristics = heuristics;
        _raw = Uses(Heuristics.Detrend)
            ? new FilterChain(NewHistory(), Biquad.HighPass(Rate, 0.3))
            : new FilterChain(NewHistory(), new Biquad[0]);
        _band = new FilterChain(NewHistory(), Biquad.HighPass(Rate, 5), Biquad.LowPass(Rate, 20));
        _slopes = NewHistory();
        _energy = new ShannonEnergy(Rate.SamplesIn(2000), leastSlope: 4);
        for (int i = 0; i < _smoothing.Length; i++)
        {
            _smoothing[i] = new MovingSum(Rate.SamplesIn(i == 0 ? 125 : GaussianSumMs));
            _smoothingDelay += _smoothing[i].Length - 1;
        }

        _smoothingDelay /= 2;
        _reach = Rate.SamplesIn(70);
    }

    protected override int FlushSamples => (2 * _smoothingDelay) + (_energy.HasScale ? 0 : _energy.BlockLength);

    protected override void Step(int sample)
    {
        int floor = Uses(Heuristics.Truncate) ? 0 : int.MinValue;
        int before = Max(_band.Output[Now - 1], floor);
        _slopes.Push(Abs(Max(_band.Push(_raw.Push(sample)), floor) - before));
        if (_slopes.Count % _energy.BlockLength == 0)
        {
            _energy.Measure(_slopes);
            _next = Max(_next, _slopes.Count - _energy.BlockLength);
        }

        // The first block with a signal waits for its own scale.
        for (; _next <= Now && _energy.HasScale; _next++)
        {
            Decide(_next);
        }
    }

    protected override void Reset()
    {
        _raw.Reset();
        _band.Reset();
        _slopes.Reset();
        _energy.Reset();
        foreach (MovingSum sum in _smoothing)
        {
            sum.Reset();
        }

        _next = _envelope = 0;
        _isRising = false;
    }

    private bool Uses(Heuristics heuristic) => (_heuristics & heuristic) != 0;

    private void Decide(long index)
    {
        // Within 2^16 × 125 × 173^4, or 2^53.
        long envelope = _energy.Of(_slopes[index]);
        foreach (MovingSum sum in _smoothing)
        {
            envelope = sum.Push(envelope);
        }

        if (_isRising && envelope < _envelope)
        {
            long centre = index - 1 - _smoothingDelay;
            Report(Highest((Uses(Heuristics.FilteredPeak) ? _band : _raw).Output, centre - _reach, centre + _reach));
        }

        _isRising = envelope == _envelope ? _isRising : envelope > _envelope;
        _envelope = envelope;
    }
}
