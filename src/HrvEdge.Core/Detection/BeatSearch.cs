using System;
using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Filters;
using HrvEdge.Core.Shapes;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection;

/// <summary>
/// The default detector, for ECG and PPG alike. It has no threshold: every peak of the envelope is a candidate with a
/// score, every step between two has one too, and the chain with the highest total is taken. A sure beat is reported
/// as soon as nothing can displace it, and a doubtful one waits for the beats after it.
/// </summary>
internal sealed class BeatSearch : IBeatLocator
{
    private const int Capacity = 32;

    // Long enough to hold a beat at 30 bpm. Nothing in it is lost: the search then starts from its beginning.
    private const int FirstLookUs = 2_300_000;

    // The filters' start and end would pass for beats.
    private const int EdgeUs = 40_000;

    private const int SureScore = 150;
    private const int UnsureWaitMs = 1500;
    private const int LongestWaitMs = 2400;

    private readonly Trace _trace;
    private readonly Clutter _clutter;
    private readonly PeakScorer _peaks;
    private readonly IntervalScorer _intervals;
    private readonly ShapeJudge _judge;
    private readonly BeatSighted _sighted;
    private readonly Candidate[] _candidates = new Candidate[Capacity];
    private int _count;

    // The first candidate of the best chain, or -1 if no chain beats having no beat.
    private int _next = -1;
    private int _bestTotal;
    private Candidate _last;
    private bool _hasLast;
    private bool _seeded;
    private long _cursor;

    public BeatSearch(Trace trace, TemplateBank bank, Clutter clutter, ShapeJudge judge, BeatSighted sighted)
    {
        _trace = trace;
        _clutter = clutter;
        _peaks = new PeakScorer(trace, bank, clutter);
        _intervals = new IntervalScorer(trace.Traits, clutter);
        _judge = judge;
        _sighted = sighted;
    }

    public void Advance(int[] samples, int count, long nowUs)
    {
        if (_seeded || nowUs >= FirstLookUs)
        {
            Scan(_trace.Envelope.Count - _trace.Traits.BeatReach);
            Decide(nowUs / 1000);
        }
    }

    public void Finish(long nowUs)
    {
        Scan(_trace.IndexAt(nowUs - (EdgeUs / 2)));
        Decide(long.MaxValue);
        _peaks.Restart();
        _last = default;
        _hasLast = false;
        _cursor = 0;
    }

    public void Forget()
    {
        _intervals.Forget();
        _seeded = false;
        _count = 0;
        _next = -1;
    }

    private void Scan(long end)
    {
        SampleHistory envelope = _trace.Envelope;
        if (_cursor == 0)
        {
            _cursor = _trace.IndexAt(EdgeUs);
        }

        if (!_seeded)
        {
            long first = Max(_trace.IndexAt(2 * EdgeUs), end - (2 * _trace.Traits.Hertz));
            _peaks.Seed(Log2(envelope.Highest(first, end, stride: 1)) - 64);
            _seeded = true;
        }

        long endMs = TimeMs(end);
        for (long index = _cursor;
            (index = envelope.NextPeak(index, end, _peaks.Floor(endMs, SilenceMs(endMs)))) < end;
            index++)
        {
            Consider(index);
        }

        _cursor = Max(_cursor, end);
    }

    private void Consider(long index)
    {
        var peak = new Peak { Index = index };
        long timeMs = TimeMs(index);
        int score = _peaks.Score(ref peak, timeMs, SilenceMs(timeMs));
        if (score <= PeakScorer.Hopeless)
        {
            return;
        }

        if (_count == Capacity)
        {
            Drop(1);
        }

        timeMs = peak.Match.Template == null ? timeMs : _trace.TimeUs(peak.Match.Position) / 1000;
        ref Candidate candidate = ref _candidates[_count];
        candidate.Peak = peak;
        candidate.TimeMs = timeMs;
        candidate.Score = score;
        Link(_count++);
        if (_next == _count - 1)
        {
            _peaks.Expect(peak.Height, timeMs - _last.TimeMs);
        }
    }

    private long TimeMs(long index) => _trace.TimeUs(index << Trace.PositionBits) / 1000;

    private long SilenceMs(long timeMs) => timeMs - (_next < 0 ? _last.TimeMs : _candidates[_next].TimeMs);

    private void Decide(long nowMs)
    {
        while (_count > 0)
        {
            if (_next >= 0 && nowMs - _candidates[_next].TimeMs >= WaitMs(_candidates[_next].Score))
            {
                Accept(ref _candidates[_next]);
                Drop(_next + 1);
            }
            else if (nowMs - _candidates[0].TimeMs > LongestWaitMs)
            {
                Drop(1);
            }
            else
            {
                return;
            }
        }
    }

    private int WaitMs(int score) => score >= SureScore + _clutter.Level ? _trace.Traits.LookAheadMs : UnsureWaitMs;

    private void Accept(ref Candidate beat)
    {
        if (_hasLast)
        {
            _intervals.Learn(beat.TimeMs - _last.TimeMs, Min(beat.Score, _last.Score));
        }

        _peaks.Accept(beat.Peak.Height, beat.TimeMs);
        _last.Peak = beat.Peak;
        _last.TimeMs = beat.TimeMs;
        _last.Score = beat.Score;
        _hasLast = true;
        _sighted(_judge.Judge(beat.Peak));
    }

    private void Drop(int oldest)
    {
        _count -= oldest;
        _next = -1;
        Array.Copy(_candidates, oldest, _candidates, 0, _count);
        for (int i = 0; i < _count; i++)
        {
            Link(i);
        }
    }

    /// <summary>
    /// Finds the best chain from the last beat that ends on a candidate, given those of the ones before.
    /// </summary>
    private void Link(int at)
    {
        ref Candidate candidate = ref _candidates[at];
        int best = _hasLast ? Step(ref _last, ref candidate) : 0;
        candidate.First = at;
        int mostForStep = _intervals.Most;
        for (int i = 0; i < at; i++)
        {
            if (_candidates[i].Total + mostForStep <= best)
            {
                continue;
            }

            int total = _candidates[i].Total + Step(ref _candidates[i], ref candidate);
            if (total > best)
            {
                best = total;
                candidate.First = _candidates[i].First;
            }
        }

        candidate.Total = best + candidate.Score;
        if (candidate.Total > (_next < 0 ? 0 : _bestTotal))
        {
            _bestTotal = candidate.Total;
            _next = candidate.First;
        }
    }

    private int Step(ref Candidate from, ref Candidate to) =>
        _intervals.Score(to.TimeMs - from.TimeMs, ref from.Peak, ref to.Peak);

    private struct Candidate
    {
        public Peak Peak;
        public long TimeMs;
        public int Score;

        /// <summary>The score of the best chain that ends here, and the candidate that it starts on.</summary>
        public int Total, First;
    }
}
