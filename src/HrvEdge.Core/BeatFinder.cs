using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Detection;
using HrvEdge.Core.Labelling;
using HrvEdge.Core.Shapes;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core;

public sealed class BeatFinder
{
    private readonly SampleRate _rate;
    private readonly IBeatSink _sink;
    private readonly int[] _tick;
    private readonly Trace _trace;
    private readonly ShapeJudge _judge;
    private readonly BeatSearch _search;
    private readonly IPeakDetector? _paper;
    private readonly RhythmLabeller _labeller;
    private readonly long[] _peaks = new long[64];
    private int _filled, _origin, _peakCount;
    private long _start, _count, _lastUs = -1;

    public BeatFinder(SampleRate rate, SignalKind kind, IBeatSink sink) : this(rate, kind, sink, null) { }

    internal BeatFinder(SampleRate rate, SignalKind kind, IBeatSink sink, PeakDetectorFactory? detector)
    {
        _rate = rate; _sink = sink;
        _tick = new int[rate.SamplesIn(80)];
        _trace = kind == SignalKind.Ecg ? new EcgTrace(rate, _tick.Length) : new PpgTrace(rate, _tick.Length);
        Profile p = kind == SignalKind.Ecg ? Profile.Ecg : Profile.Ppg;
        var bank = new TemplateBank(_trace);
        _judge = new ShapeJudge(_trace, bank, p);
        _labeller = new RhythmLabeller(sink);
        _search = new BeatSearch(_trace, bank, p, (i, m) => Emit(_judge.Judge(i, m)));
        _search.Judge = _judge;
        _paper = detector?.Invoke(rate, i => _peaks[_peakCount++] = i);
    }

    public bool IsInverted { get; private set; }

    private void Emit(Sighting s)
    {
        s.TimeUs += _rate.TimeUs(_start);
        if (s.TimeUs > _lastUs && s.TimeUs < _rate.TimeUs(_count)) { _lastUs = s.TimeUs; _labeller.Push(s); }
    }

    public void Push(int[] samples, int offset, int count)
    {
        for (int i = offset; i < offset + count; i++)
        {
            if (_count == _start) { _origin = samples[i]; _sink.OnState(_rate.TimeUs(_start), SignalState.Good); }
            _tick[_filled++] = (int)Clamp((long)samples[i] - _origin, -(1 << 24), 1 << 24);
            _count++;
            if (_filled == _tick.Length) { Tick(false); }
        }
    }

    private void Tick(bool ending)
    {
        _trace.Push(_tick, _filled);
        if (ending) { _trace.Pad(_trace.Hertz / 2); }
        if (_paper == null) { _search.Advance(_rate.TimeUs(_count - _start), ending); }
        else
        {
            for (int i = 0; i < _filled; i++) { _paper.Push(_tick[i]); }
            if (ending) { _paper.Finish(); }
            for (int i = 0; i < _peakCount; i++) { Emit(new Sighting { TimeUs = _rate.TimeUs(_peaks[i]) }); }
            _peakCount = 0;
        }

        _filled = 0;
        _sink.OnSettled(Max(_rate.TimeUs(_start), _rate.TimeUs(_count) - (ending ? 0 : 3_000_000)));
    }

    public void Skip(long count, SignalState state)
    {
        Finish();
        _sink.OnState(_rate.TimeUs(_count), state);
        _start = _count += count;
        _sink.OnSettled(_rate.TimeUs(_count));
    }

    public void Finish()
    {
        if (_count > _start) { Tick(true); }
        _start = _count;
        _trace.Reset(); _judge.Reset(); _search.Reset(); _labeller.Break();
    }
}
