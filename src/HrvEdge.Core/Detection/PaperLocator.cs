using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Labelling;
using HrvEdge.Core.Shapes;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection;

/// <summary>
/// Runs a published detector. Its beats keep their times, and are judged by shape like the default's.
/// </summary>
internal sealed class PaperLocator : IBeatLocator
{
    private const int Capacity = 64;

    private readonly IPeakDetector _detector;
    private readonly Trace _trace;
    private readonly ShapeJudge _judge;
    private readonly BeatSighted _sighted;

    // Peaks wait here until the trace shows all of their beat.
    private readonly long[] _waitingUs = new long[Capacity];
    private int _first;
    private int _count;
    private int _lastFamily;
    private long _lastOffsetUs;

    public PaperLocator(PeakDetectorFactory create, SampleRate rate, Trace trace, ShapeJudge judge, BeatSighted sighted)
    {
        _trace = trace;
        _judge = judge;
        _sighted = sighted;
        _detector = create(rate, index => Hold(rate.TimeUs(index)));
    }

    public void Advance(int[] samples, int count, long nowUs)
    {
        for (int i = 0; i < count; i++)
        {
            _detector.Push(samples[i]);
        }

        while (_count > 0 && nowUs - _waitingUs[_first] >= _trace.Traits.LookAheadMs * 1000)
        {
            Release();
        }
    }

    public void Finish(long nowUs)
    {
        _detector.Finish();
        while (_count > 0)
        {
            Release();
        }
    }

    public void Forget()
    {
        // Finish has already reset the detector.
    }

    private void Hold(long timeUs)
    {
        if (_count == Capacity)
        {
            Release();
        }

        _waitingUs[(_first + _count++) % Capacity] = timeUs;
    }

    private void Release()
    {
        long timeUs = _waitingUs[_first];
        _first = (_first + 1) % Capacity;
        _count--;

        // Detectors mark different points of a beat, so the envelope's own peak is sought nearby.
        long near = _trace.IndexAt(timeUs);
        long index = near;
        for (long i = near - _trace.Traits.BeatReach; i <= near + (_trace.Traits.BeatHalfWidth / 2); i++)
        {
            index = _trace.Envelope[i] > _trace.Envelope[index] ? i : index;
        }

        int height = Log2(_trace.Envelope[index]);
        Sighting sighting = _judge.Judge(
            new Peak { Index = index, Height = height, Ratio = height - Log2(_trace.Background(index)) });

        // A steady offset from the template's time is harmless; a changing one is jitter, shared by two beats.
        long offsetUs = timeUs - sighting.TimeUs;
        long changeUs = sighting.Family == _lastFamily ? offsetUs - _lastOffsetUs : 0;
        _lastFamily = sighting.Family;
        _lastOffsetUs = offsetUs;
        sighting.JitterUs = (int)Sqrt(((long)sighting.JitterUs * sighting.JitterUs) + (changeUs * changeUs / 2));
        sighting.TimeUs = timeUs;
        _sighted(sighting);
    }
}
