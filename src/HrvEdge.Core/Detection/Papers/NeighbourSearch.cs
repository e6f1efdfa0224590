using HrvEdge.Core.Filters;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// Chang et al.'s neighbouring peak search: after a 35 Hz low-pass, a 600 ms window moves on by 40 ms at a time, and a
/// peak is its greatest value above the one at its start.
/// <para>
/// Departures: the paper does not say when a window's peak counts. Here it counts as it passes the window's middle, so
/// that each counts once and a slope at the window's edge never does. The low-pass is a Butterworth section.
/// </para>
/// </summary>
internal sealed class NeighbourSearch : PaperDetector
{
    private readonly FilterChain _smooth;
    private readonly int _window, _shift;

    public NeighbourSearch(SampleRate rate, PeakFound found)
        : base(rate, found, delayMs: 7)
    {
        _smooth = new FilterChain(NewHistory(), Biquad.LowPass(Rate, 35));
        _window = Rate.SamplesIn(600);
        _shift = Rate.SamplesIn(40);
    }

    protected override void Step(int sample)
    {
        _smooth.Push(sample);
        if (Now % _shift == 0)
        {
            SampleHistory x = _smooth.Output;
            long start = Now - _window;
            long peak = Highest(x, start, Now);
            long fromMiddle = peak - start - ((_window - _shift) / 2);
            if (fromMiddle > 0 && fromMiddle <= _shift && x[peak] > x[start] + (2 * OneCount))
            {
                Report(peak);
            }
        }
    }

    protected override void Reset() => _smooth.Reset();
}
