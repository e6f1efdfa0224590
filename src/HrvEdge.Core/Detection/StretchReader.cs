using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Filters;
using HrvEdge.Core.Shapes;

namespace HrvEdge.Core.Detection;

/// <summary>Finds and judges the beats in one unbroken stretch of raw samples after another.</summary>
internal sealed class StretchReader
{
    private const int Limit = 1 << PeakDetector.SampleBits;

    private readonly Trace _trace;
    private readonly TemplateBank _bank;
    private readonly ShapeJudge _judge;
    private readonly IBeatLocator _locator;
    private bool _started;
    private bool _turned;
    private bool _wasInverted;
    private int _origin;

    public StretchReader(
        SampleRate rate, SignalKind kind, int longestBlock, PeakDetectorFactory? paper, BeatSighted sighted)
    {
        _trace = kind == SignalKind.Ecg ? new EcgTrace(rate, longestBlock) : new PpgTrace(rate, longestBlock);
        _bank = new TemplateBank(_trace);
        var clutter = new Clutter(_trace);
        _judge = new ShapeJudge(_trace, _bank, clutter);
        _locator = paper == null
            ? new BeatSearch(_trace, _bank, clutter, _judge, sighted)
            : new PaperLocator(paper, rate, _trace, _judge, sighted);
    }

    public bool IsInverted => _bank.Dominant.Id == 0 ? _wasInverted : _turned != _bank.Dominant.PointsDown;

    /// <summary>
    /// Takes samples, which it overwrites. <paramref name="nowUs"/> is where they end in the stretch.
    /// </summary>
    public void Push(int[] samples, int count, long nowUs)
    {
        // Starting from zero spares the filters a step, however large the offset.
        _origin = _started ? _origin : samples[0];
        _started = true;
        Lanes.Centre(samples, count, _origin, Limit);
        _trace.Push(samples, count);
        if (_trace.IsTurned != _turned)
        {
            Forget();
            _turned = _trace.IsTurned;
        }

        _locator.Advance(samples, count, nowUs);
    }

    /// <summary>Ends the stretch, and keeps what it showed of the beats for the next.</summary>
    public void Finish(long nowUs)
    {
        if (_started)
        {
            _trace.Drain();
            _locator.Finish(nowUs);
            _trace.Restart();
            _judge.Restart();
            _started = false;
        }
    }

    public void Forget()
    {
        _wasInverted = IsInverted;
        _bank.Forget();
        _locator.Forget();
    }
}
