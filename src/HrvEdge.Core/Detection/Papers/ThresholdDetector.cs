using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>
/// A detector that turns the signal into a feature and holds that against an adaptive level. The papers say how the
/// level follows the beats, but not how to start without losing beats or to recover once they are lost. Here the first
/// two seconds set the level and are then searched too; so do the first two after a flat line; and three seconds
/// without a beat lower the level to that of the last two, though by no more than three quarters at a time.
/// </summary>
internal abstract class ThresholdDetector : PaperDetector
{
    private const int LearningMs = 2000;
    private const int LostMs = 3000;
    private const int SteepestFall = 4;

    private readonly int _learning, _lost;
    private long _next, _learnAt, _lostAt, _lastChange;
    private int _previous;
    private bool _isLearning = true;

    protected ThresholdDetector(SampleRate rate, PeakFound found, int delayMs)
        : base(rate, found, delayMs)
    {
        _learnAt = _learning = Rate.SamplesIn(LearningMs);
        _lost = Rate.SamplesIn(LostMs);
        Feature = NewHistory();
    }

    protected SampleHistory Feature { get; }

    /// <summary>The feature's height at a usual beat.</summary>
    protected long Level { get; set; }

    protected override int FlushSamples => Max(base.FlushSamples, _isLearning ? (int)(_learnAt - Now) + 1 : 0);

    protected sealed override void Step(int sample)
    {
        Feature.Push(Transform(sample));
        _lastChange = sample == _previous ? _lastChange : Now;
        _previous = sample;
        if (Now - _lastChange > _lost || (_isLearning && _lastChange == 0))
        {
            _isLearning = true;
            _learnAt = Now + _learning;
        }

        if (Now >= (_isLearning ? _learnAt : _lostAt))
        {
            _next = Now - _learning;
            long learnt = LevelOf(_next, Now);
            Level = _isLearning ? learnt : Clamp(learnt, Level / SteepestFall, Level);
            _isLearning = false;
            _lostAt = Now + _learning;
            Restart(_next);
        }

        while (!_isLearning && _next <= Now)
        {
            Decide(_next++);
        }
    }

    protected sealed override void Reset()
    {
        Feature.Reset();
        _lastChange = _previous = 0;
        _learnAt = _learning;
        _isLearning = true;
        ResetFilters();
    }

    /// <summary>Reports a beat.</summary>
    protected void Accept(long index)
    {
        _lostAt = Max(_lostAt, index + _lost);
        Report(index);
    }

    /// <summary>Decides again from an index, or from as far back as the history allows.</summary>
    protected void Rewind(long index) => _next = Max(index, Now - _learning);

    /// <summary>The level that a stretch of the feature suggests.</summary>
    protected virtual long LevelOf(long from, long to) => Feature[Highest(Feature, from, to)];

    /// <summary>Filters a sample, and gives the feature.</summary>
    protected abstract int Transform(int sample);

    /// <summary>The level was learnt anew: forgets earlier beats, to decide from this index.</summary>
    protected abstract void Restart(long index);

    /// <summary>Looks at the feature at an index; only what lies at or before it is sure to be known.</summary>
    protected abstract void Decide(long index);

    protected abstract void ResetFilters();
}
