using static HrvEdge.Core.IntegerMath;
using static HrvEdge.Core.Labelling.OutlierRules;

namespace HrvEdge.Core.Labelling;

internal delegate void BeatLabelled(Beat beat);

/// <summary>
/// Labels beats from their timing and their look. A beat that is on time is passed on at once. One that is not waits
/// for the next, since only the interval after it tells an ectopic beat from an extra one or from a change of rate.
/// </summary>
internal sealed class RhythmLabeller(BeatLabelled labelled)
{
    private const int Unknown = 0;

    // Slower than 20 bpm is no rhythm, and faster than 300 bpm no heart.
    private const int SlowestUs = 3_000_000;
    private const int FastestUs = 200_000;
    private static int Rebound = 12;
    private static int OddShare = 4;
    private static int SureShare = 32;
    private static int QuietWhole = 100;
    private static int Overshoot = 60;
    private static int Whole = 150;

    private readonly SinusRhythm _rhythm = new();
    private readonly Irregularity _irregularity = new();
    private Sighting _last;
    private Beat _lastBeat;
    private bool _hasLast;
    private bool _lastIntervalLookedSinus;
    private Sighting _waiting;

    public bool IsIrregular => _irregularity.IsIrregular;

    public bool IsWaiting { get; private set; }

    /// <summary>The time of the beat that waits.</summary>
    public long WaitingUs => _waiting.TimeUs;

    public void Push(Sighting sighting)
    {
        Release(Between(_waiting, sighting));
        _waiting = sighting;
        IsWaiting = true;
        if (!_hasLast || !sighting.LooksSinus || (_rhythm.IsKnown && IsOnTime(sighting, Between(_last, sighting))))
        {
            Release(Unknown);
        }
    }

    /// <summary>Labels the waiting beat, if any, without the next.</summary>
    public void StopWaiting() => Release(Unknown);

    /// <summary>The next beat does not follow the last.</summary>
    public void Break()
    {
        StopWaiting();
        _rhythm.Lapse();
        _hasLast = false;
    }

    private static int Between(Sighting from, Sighting to) => (int)Clamp(to.TimeUs - from.TimeUs, 1, int.MaxValue);

    private int ShortLimit(Sighting beat) => beat.Look == Look.Odd ? _rhythm.ShortLimit * OddShare / 8 : _rhythm.ShortLimit;

    private bool IsOnTime(Sighting beat, int intervalUs) =>
        -Change(_rhythm.ShortReferenceUs, intervalUs) <= ShortLimit(beat)
        && (_lastBeat.Label != BeatLabel.Normal || Change(_rhythm.LongReferenceUs, intervalUs) <= _rhythm.ShortLimit);

    private void Release(int nextUs)
    {
        if (!IsWaiting)
        {
            return;
        }

        Sighting beat = _waiting;
        int intervalUs = _hasLast ? Between(_last, beat) : 0;
        bool followsNormal = _hasLast && _lastBeat.Label == BeatLabel.Normal;
        bool looksSinus = _hasLast && beat.LooksSinus && _last.LooksSinus && beat.Family == _last.Family;
        if (looksSinus && _lastIntervalLookedSinus)
        {
            _irregularity.Add(_lastBeat.IntervalUs, intervalUs);
        }

        bool newRate = _hasLast && _rhythm.IsStale(beat.TimeUs) && !(_rhythm.IsKnown && IsOnTime(beat, intervalUs));
        BeatReason reason = beat.Look == Look.Different ? BeatReason.Shape
            : beat.Look == Look.Unclear ? BeatReason.Noise
            : !_hasLast ? BeatReason.None
            : intervalUs < FastestUs ? BeatReason.ExtraBeat
            : newRate ? ByNextInterval(beat, intervalUs, nextUs, followsNormal)
            : ByRhythm(beat, intervalUs, nextUs, followsNormal);

        bool normalToNormal = looksSinus && followsNormal && reason == BeatReason.None;

        // A pause between sinus beats is a normal-to-normal interval, if the ECG proves that it hides no beat.
        bool truePause = looksSinus && followsNormal && reason == BeatReason.Pause && beat.FollowsQuiet && intervalUs <= LongestUs;
        if (looksSinus && followsNormal && !newRate)
        {
            _rhythm.Observe(intervalUs);
        }

        if (normalToNormal)
        {
            _rhythm.Accept(beat.TimeUs, intervalUs, newRate);
        }

        _last = beat;
        _lastBeat = new Beat(beat.TimeUs, intervalUs, LabelFor(reason), reason, (normalToNormal || truePause) && !IsIrregular, beat.SlipUs);
        _lastIntervalLookedSinus = looksSinus;
        _hasLast = true;
        IsWaiting = false;
        labelled(_lastBeat);
    }

    /// <summary>After a pause or a missed beat the beat itself is normal; only its interval is not.</summary>
    private static BeatLabel LabelFor(BeatReason reason) => reason switch
    {
        BeatReason.Premature or BeatReason.Shape => BeatLabel.Ectopic,
        BeatReason.Noise or BeatReason.ExtraBeat => BeatLabel.Doubtful,
        _ => BeatLabel.Normal,
    };

    /// <summary>With no recent rhythm to go by, an interval must agree with the next.</summary>
    private BeatReason ByNextInterval(Sighting beat, int intervalUs, int nextUs, bool followsNormal)
    {
        if (nextUs == Unknown || intervalUs > SlowestUs)
        {
            return intervalUs > LongestUs && followsNormal ? BeatReason.MissedBeat : BeatReason.None;
        }

        int limit = Max(_rhythm.ShortLimit, KamathShortening / 2);
        if (-Change(nextUs, intervalUs) > limit)
        {
            return Change(2 * intervalUs, nextUs) > -Whole ? BeatReason.None : BeatReason.Premature;
        }

        return followsNormal && Change(nextUs, intervalUs) > limit * 4 / 3 ? TooLong(beat, intervalUs, nextUs) : BeatReason.None;
    }

    private BeatReason ByRhythm(Sighting beat, int intervalUs, int nextUs, bool followsNormal)
    {
        int usualUs = _rhythm.UsualUs;
        int limit = ShortLimit(beat);
        int early = -Change(_rhythm.ShortReferenceUs, intervalUs);
        if (early > limit)
        {
            if (!followsNormal && MakeUp(usualUs, _lastBeat.IntervalUs, intervalUs))
            {
                return BeatReason.None;
            }

            if (nextUs != Unknown && MakeUp(usualUs, intervalUs, nextUs))
            {
                return BeatReason.ExtraBeat;
            }

            if (beat.Look == Look.Sinus && early <= Max(limit, KamathShortening)
                && (nextUs == Unknown || Change(_rhythm.ShortReferenceUs, nextUs) < Overshoot))
            {
                return BeatReason.None;
            }

            // The sinus node speeds up for several beats; after an ectopic beat the interval springs back.
            bool springsBack = nextUs == Unknown
                || (nextUs - intervalUs) * 16L > (long)(_rhythm.ShortReferenceUs - intervalUs) * Rebound;
            return springsBack || early > Clamp(limit * SureShare / 16, 0, Max(limit, KamathShortening)) ? BeatReason.Premature : BeatReason.None;
        }

        int late = Change(_rhythm.LongReferenceUs, intervalUs);
        if (!followsNormal || late <= _rhythm.ShortLimit)
        {
            return BeatReason.None;
        }

        // Late, with the next interval short by as much: the beat's time is wrong, not the rhythm.
        if (nextUs != Unknown && -Change(usualUs, nextUs) > limit && Abs(Change(2 * usualUs, Sum(intervalUs, nextUs))) < limit / 2)
        {
            return BeatReason.Noise;
        }

        // The heart can slow by half from one beat to the next, and then it stays slow.
        bool staysSlow = nextUs != Unknown && late < 2 * KamathLengthening && Change(_rhythm.LongReferenceUs, nextUs) > late / 2;
        return (late > _rhythm.LongLimit && !staysSlow) || intervalUs > SlowestUs ? TooLong(beat, intervalUs, usualUs) : BeatReason.None;
    }

    private static int Sum(int firstUs, int secondUs) => (int)Min((long)firstUs + secondUs, int.MaxValue);

    /// <summary>Whether two intervals together are one usual interval.</summary>
    private static bool MakeUp(int usualUs, int firstUs, int secondUs) =>
        Abs(Change(usualUs, Sum(firstUs, secondUs))) < Whole;

    private static BeatReason TooLong(Sighting beat, int intervalUs, int usualUs) =>
        Change(usualUs, intervalUs) > 1000 - (beat.FollowsQuiet ? QuietWhole : 2 * Whole) ? BeatReason.MissedBeat : BeatReason.Pause;
}
