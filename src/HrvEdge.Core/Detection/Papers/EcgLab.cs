using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// ECGLab (Carvalho et al.): a 17 Hz resonator with a Q of 3, derivative, eighth-order 30 Hz low-pass, square and a
/// 150 ms moving average. After the threshold is crossed 350 ms are skipped, and the R peak is the largest value of the
/// high-passed ECG in the 70 ms that begin 60 ms before the crossing.
/// <para>
/// Departures: the paper leaves the threshold open; here it is 40 % of a running mean of the beats' heights, on the
/// average's root. The 1 Hz high-pass runs forwards only, since a stream cannot be reversed.
/// </para>
/// </summary>
internal sealed class EcgLab : ThresholdDetector
{
    private const long None = -1;

    private readonly FilterChain _qrs, _steady;
    private readonly MovingSum _average;
    private readonly int _skip, _regionLead, _regionLength;
    private long _crossing;

    public EcgLab(SampleRate rate, PeakFound found)
        : base(rate, found, delayMs: 0)
    {
        // The paper's equation (1) is a low-pass; the derivative makes it the band-pass that the text speaks of.
        _qrs = new FilterChain(
            new SampleHistory(2),
            Biquad.LowPass(Rate, 17, q: 3),
            Biquad.LowPass(Rate, 30, ButterworthQ(8, 0)),
            Biquad.LowPass(Rate, 30, ButterworthQ(8, 1)),
            Biquad.LowPass(Rate, 30, ButterworthQ(8, 2)),
            Biquad.LowPass(Rate, 30, ButterworthQ(8, 3)));
        _steady = new FilterChain(
            NewHistory(), Biquad.HighPass(Rate, 1, ButterworthQ(4, 0)), Biquad.HighPass(Rate, 1, ButterworthQ(4, 1)));
        _average = new MovingSum(Rate.SamplesIn(150));
        _skip = Rate.SamplesIn(350);
        _regionLead = Rate.SamplesIn(60);
        _regionLength = Rate.SamplesIn(70);
    }

    protected override int Transform(int sample)
    {
        _steady.Push(sample);

        // Halved, to leave room for the resonator's gain.
        _qrs.Push(sample / 2);
        return (int)Sqrt(_average.Push(Energy(_qrs.Slope)));
    }

    protected override void Restart(long index) => _crossing = None;

    protected override void Decide(long index)
    {
        if (_crossing == None)
        {
            long threshold = Max(Level * 2 / 5, OneCount);
            _crossing = Feature[index] > threshold && Feature[index - 1] <= threshold ? index : None;
        }
        else if (index - _crossing >= _skip)
        {
            Level += (LevelOf(_crossing, index) - Level) / 8;
            long region = _crossing - _regionLead;
            Accept(Highest(_steady.Output, region, region + _regionLength, ignoreSign: true));
            _crossing = None;
        }
    }

    protected override void ResetFilters()
    {
        _qrs.Reset();
        _steady.Reset();
        _average.Reset();
    }

    private static double ButterworthQ(int order, int section) =>
        0.5 / DesignMath.Cos(DesignMath.Pi * ((2 * section) + 1) / (2 * order));
}
