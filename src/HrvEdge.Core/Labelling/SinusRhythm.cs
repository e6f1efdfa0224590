using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Labelling;

/// <summary>
/// What the subject's normal intervals have lately been, and so how short or long the next may be. Limits are in
/// thousandths. They follow the subject's own variability: 10 % early is ectopic in a rigid rhythm, and ordinary in an
/// athlete's.
/// </summary>
internal sealed class SinusRhythm
{
    // The limit grows by this many tenths of the typical step between intervals.
    private const int LimitPerStep = 22;
    private const int StepPercentile = 45;
    private const int TightestLimit = 70;
    private const int WidestLimit = 330;
    private const int LeastSteps = 4;
    private const int StaleAfterUs = 4_000_000;

    private readonly RecentValues _intervals = new(9);
    private readonly RecentValues _steps = new(32);
    private long _lastUs;

    public bool IsKnown => _intervals.Count > 0;

    public int UsualUs => _intervals.Percentile(50);

    /// <summary>What a short interval is held against. The median keeps one long interval from raising it.</summary>
    public int ShortReferenceUs => Min(_intervals[0], UsualUs);

    /// <summary>
    /// What a long interval is held against: the heart slows abruptly, back to where it was a breath ago.
    /// </summary>
    public int LongReferenceUs => _intervals.Percentile(100);

    public int ShortLimit => _steps.Count < LeastSteps
        ? OutlierRules.KamathShortening
        : Min(TightestLimit + (_steps.Percentile(StepPercentile) * LimitPerStep / 10), WidestLimit);

    public int LongLimit =>
        Max(ShortLimit, OutlierRules.KamathShortening) * OutlierRules.KamathLengthening / OutlierRules.KamathShortening;

    /// <summary>Whether the rate has had time to change unseen.</summary>
    public bool IsStale(long timeUs) => !IsKnown || timeUs - _lastUs > StaleAfterUs + UsualUs;

    /// <summary>Learns the variability. Rejected intervals count too, or the limits could never widen.</summary>
    public void Observe(int intervalUs) => _steps.Push(Abs(OutlierRules.Change(_intervals[0], intervalUs)));

    public void Accept(long timeUs, int intervalUs, bool newRate)
    {
        if (newRate)
        {
            _intervals.Clear();
        }

        _intervals.Push(intervalUs);
        _lastUs = timeUs;
    }

    /// <summary>After a gap the rate may be any, but the subject is the same.</summary>
    public void Lapse() => _lastUs = long.MinValue / 2;
}
