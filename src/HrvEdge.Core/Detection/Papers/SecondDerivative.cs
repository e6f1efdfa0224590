using HrvEdge.Core.Filters;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// Elgendi, Jonkman and DeBoer: after a 0.5 to 10 Hz band-pass the second derivative is squared. Where its 200 ms mean
/// exceeds its 1100 ms mean for 100 ms or more is a block, which holds one a-wave.
/// <para>
/// Departures: the derivative's taps are 20 ms apart at any rate, or rounding would drown it. Where a block's largest
/// value is negative, it is the b-wave, and the highest value before it is taken. The block is moved back by the short
/// mean's delay. The first 1100 ms are held against their own mean, as nothing comes before them.
/// </para>
/// </summary>
internal sealed class SecondDerivative : PaperDetector
{
    private const int TapMs = 20;
    private const long None = -1;

    private readonly FilterChain _band;
    private readonly SampleHistory _acceleration;
    private readonly MovingSum _wave, _beat;
    private readonly int _tap;
    private long _next, _blockStart = None;

    public SecondDerivative(SampleRate rate, PeakFound found)
        : base(rate, found, delayMs: 22)
    {
        _band = new FilterChain(NewHistory(), Biquad.HighPass(Rate, 0.5), Biquad.LowPass(Rate, 10));
        _acceleration = NewHistory();
        _wave = new MovingSum(Rate.SamplesIn(200));
        _beat = new MovingSum(Rate.SamplesIn(1100));
        _tap = Rate.SamplesIn(TapMs);
    }

    protected override int FlushSamples => _beat.Length + 1;

    protected override void Step(int sample)
    {
        _band.Push(sample);
        SampleHistory x = _band.Output;
        _acceleration.Push((int)(x[Now] - (2L * x[Now - _tap]) + x[Now - (2 * _tap)]));
        if (Now < _beat.Length)
        {
            _beat.Push(Energy(_acceleration[Now]));
        }

        for (; _next <= Now && Now >= _beat.Length; _next++)
        {
            Decide(_next);
        }
    }

    protected override void Reset()
    {
        _band.Reset();
        _acceleration.Reset();
        _wave.Reset();
        _beat.Reset();
        _blockStart = None;
        _next = 0;
    }

    private void Decide(long index)
    {
        // The filters and taps together have a gain below 1.4 at 1000 Hz, which keeps 1100 energies within 2^63.
        long energy = Energy(_acceleration[index]);
        bool isInBlock = _wave.Push(energy) / _wave.Length > _beat.Push(energy) / _beat.Length;
        if (_blockStart != None && (!isInBlock || index - _blockStart > _beat.Length))
        {
            int half = _wave.Length / 2;
            long largest = Highest(_acceleration, _blockStart - half, index - half, ignoreSign: true);
            long wave = Highest(_acceleration, _blockStart - half, largest);
            if (index - _blockStart >= half && _acceleration[wave] > OneCount)
            {
                Report(wave - _tap);
            }

            _blockStart = None;
        }
        else if (isInBlock && _blockStart == None)
        {
            _blockStart = index;
        }
    }
}
