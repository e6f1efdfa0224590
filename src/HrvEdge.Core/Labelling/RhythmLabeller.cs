using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Labelling;

internal delegate void BeatLabelled(Beat beat);

/// <summary>
/// Labels beats from their look and their timing. A plain case is passed on at once. Any other waits for the next
/// beat, since only the interval after it tells an ectopic beat from an extra one or from a change of rate.
/// </summary>
internal sealed class RhythmLabeller
{
    private readonly SinusRhythm _rhythm = new();
    private readonly Irregularity _irregularity = new();
    private readonly TimingJudge _judge;
    private readonly BeatLabelled _labelled;
    private Sighting _waiting;
    private Sighting _last;
    private Beat _lastBeat;
    private int _family;
    private bool _hasLast;
    private bool _lastIntervalLookedSinus;

    public RhythmLabeller(BeatLabelled labelled)
    {
        _judge = new TimingJudge(_rhythm);
        _labelled = labelled;
    }

    public bool IsIrregular => _irregularity.IsIrregular;

    public bool IsWaiting { get; private set; }

    /// <summary>The time of the beat that waits.</summary>
    public long WaitingUs => _waiting.TimeUs;

    public void Push(Sighting sighting)
    {
        Release(Between(_waiting, sighting));
        _waiting = sighting;
        IsWaiting = true;
        if (!_hasLast || !sighting.LooksSinus || IsIrregular || _judge.IsPlain(TimingOfWaiting(Timing.Unknown)))
        {
            StopWaiting();
        }
    }

    /// <summary>Labels the waiting beat, if any, without the next.</summary>
    public void StopWaiting() => Release(Timing.Unknown);

    /// <summary>The next beat does not follow the last.</summary>
    public void Break()
    {
        StopWaiting();
        _rhythm.Lapse();
        _hasLast = false;
    }

    private static int Between(Sighting from, Sighting to) => (int)Clamp(to.TimeUs - from.TimeUs, 1, int.MaxValue);

    /// <summary>After a pause or a missed beat the beat itself is normal; only its interval is not.</summary>
    private static BeatLabel LabelFor(BeatReason reason) => reason switch
    {
        BeatReason.Premature or BeatReason.Shape => BeatLabel.Ectopic,
        BeatReason.Noise or BeatReason.ExtraBeat => BeatLabel.Doubtful,
        _ => BeatLabel.Normal,
    };

    private Timing TimingOfWaiting(int nextUs) => new()
    {
        Look = _waiting.Look,
        IntervalUs = _hasLast ? Between(_last, _waiting) : 0,
        PreviousUs = _lastBeat.IntervalUs,
        NextUs = nextUs,
        FollowsNormal = _hasLast && _lastBeat.Label == BeatLabel.Normal,
        FollowsNormalInterval = _lastBeat.IsNormalToNormal,
        FollowsQuiet = _waiting.FollowsQuiet,
    };

    private void Release(int nextUs)
    {
        if (!IsWaiting)
        {
            return;
        }

        Sighting beat = _waiting;
        Timing timing = TimingOfWaiting(nextUs);
        bool looksSinus = _hasLast && beat.LooksSinus && _last.LooksSinus && beat.Family == _last.Family;
        if (looksSinus && beat.Family != _family)
        {
            // The rhythm so far was another shape's, and may have been an artefact's.
            _family = beat.Family;
            _rhythm.Lapse();
            _irregularity.Forget();
        }

        bool newRate = _hasLast && _rhythm.IsStale(beat.TimeUs) && !(_rhythm.IsKnown && _judge.IsPlain(timing));
        Verdict verdict = beat.Look == Look.Different ? new Verdict(BeatReason.Shape, _judge.IsPunctual(timing))
            : beat.Look == Look.Unclear ? new Verdict(BeatReason.Noise)
            : !_hasLast ? default
            : newRate ? _judge.ByNextInterval(timing)
            : _judge.ByRhythm(timing);

        bool counts = looksSinus && timing.FollowsNormal;
        if (looksSinus && _lastIntervalLookedSinus)
        {
            _irregularity.Add(timing.PreviousUs, timing.IntervalUs, beat.HasPWaves);
        }

        if (counts && !newRate)
        {
            _rhythm.Observe(timing.IntervalUs);
        }

        if (counts && verdict.Reason == BeatReason.None)
        {
            _rhythm.Accept(beat.TimeUs, timing.IntervalUs, newRate);
        }

        // A pause between sinus beats is a normal-to-normal interval, if the ECG proves that it hides no beat.
        bool provenPause = verdict.Reason == BeatReason.Pause && !verdict.IsCloseCall
            && beat.FollowsQuiet && timing.FollowsNormalInterval && !newRate;
        bool normalToNormal = counts && !IsIrregular && (verdict.Reason == BeatReason.None || provenPause);
        _last = beat;
        _lastBeat = new Beat(
            beat.TimeUs, timing.IntervalUs, LabelFor(verdict.Reason), verdict.Reason, normalToNormal,
            beat.JitterUs, verdict.IsCloseCall);
        _lastIntervalLookedSinus = looksSinus;
        _hasLast = true;
        IsWaiting = false;
        _labelled(_lastBeat);
    }
}
