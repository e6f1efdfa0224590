using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// So and Chan (1997) as Chang et al. use it: after a 35 Hz low-pass, a QRS begins where a five-point slope is twice
/// in a row above half the level, and R is the next maximum. The level moves a sixteenth of the way to each R's height.
/// <para>
/// Departures: the slope's taps are spaced and scaled as at 250 Hz, since it is compared with a height. The low-pass
/// is a Butterworth section in place of an unspecified FIR. A 200 ms refractory period keeps a notched QRS single.
/// The threshold stays above a quarter of the steepest recent slope, or P and T waves, once taken, hold it down.
/// </para>
/// </summary>
internal sealed class SoChan : ThresholdDetector
{
    private const int PaperMillihertz = 250_000;
    private const int MemoryBits = 16;
    private const long None = -1;

    private readonly FilterChain _smooth;
    private readonly int _tap, _refractory, _memory;
    private long _onset, _readyAt, _steepest;

    public SoChan(SampleRate rate, PeakFound found)
        : base(rate, found, delayMs: 7)
    {
        _smooth = new FilterChain(NewHistory(), Biquad.LowPass(Rate, 35));
        _tap = Rate.SamplesIn(4);
        _refractory = Rate.SamplesIn(200);
        _memory = Rate.SamplesIn(4000);
    }

    // The slope belongs to the sample two taps back.
    protected override int Transform(int sample)
    {
        _smooth.Push(sample);
        SampleHistory x = _smooth.Output;
        long slope = (2L * (x[Now] - x[Now - (4 * _tap)])) + x[Now - _tap] - x[Now - (3 * _tap)];
        return (int)Clamp(slope * Rate.Millihertz / (PaperMillihertz * _tap), 0, int.MaxValue);
    }

    protected override void Restart(long index)
    {
        _onset = None;
        _readyAt = index;
        _steepest = Level << MemoryBits;
    }

    protected override void Decide(long index)
    {
        SampleHistory x = _smooth.Output;
        long centre = index - (2 * _tap);
        _steepest = Max((long)Feature[index] << MemoryBits, _steepest - (_steepest / _memory));
        if (_onset == None)
        {
            long threshold = Max(Max(Level / 2, (_steepest >> MemoryBits) / 4), 4 * OneCount);
            bool isSteep = Min(Feature[index], Feature[index - _tap]) > threshold;
            _onset = isSteep && index >= _readyAt ? Max(0, centre - _tap) : None;
        }

        if (_onset != None && (x[centre + 1] <= x[centre] || centre - _onset > _refractory))
        {
            Level += (x[centre] - x[_onset] - Level) / 16;
            Accept(Highest(x, _onset, centre));
            _readyAt = index + _refractory;
            _onset = None;
        }
    }

    protected override void ResetFilters() => _smooth.Reset();
}
