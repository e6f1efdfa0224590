using static HrvEdge.Core.IntegerMath;
using static HrvEdge.Core.Labelling.OutlierRules;

namespace HrvEdge.Core.Labelling;

/// <summary>The rules that hold an interval against the rhythm. Changes and limits are in thousandths.</summary>
internal sealed class TimingJudge(SinusRhythm rhythm)
{
    // Slower than 20 bpm is no rhythm, and faster than 300 bpm no heart.
    private const int SlowestUs = 3_000_000;
    private const int FastestUs = 200_000;

    // How near intervals must come to a whole number of usual ones to hide a missed or an extra beat.
    private const int WholeBeat = 150;
    private const int QuietWholeBeat = 100;

    // A beat less early than this is never ectopic beyond doubt.
    private const int ClearlyEarly = 100;

    // Prematurity is scored in 100ths of the limit, and the look and the next interval add to it or take from it.
    private const int Suspect = 60;
    private const int Ectopic = 100;
    private const int PlainEarly = 160;
    private const int CloseCall = 20;
    private const int OddBonus = 40;
    private const int SinusCredit = 80;
    private const int MostOvershoot = 180;

    /// <summary>Whether the interval can be judged without the next.</summary>
    public bool IsPlain(Timing timing)
    {
        if (!timing.FollowsNormal && timing.IntervalUs > timing.PreviousUs && !rhythm.IsKnown)
        {
            return true;
        }

        return rhythm.IsKnown && (IsOnTime(timing) || (timing.Look == Look.Odd && Earliness(timing) > PlainEarly));
    }

    /// <summary>Whether the interval continues the rhythm.</summary>
    public bool IsOnTime(Timing timing) =>
        Earliness(timing) + LookPoints(timing) <= Suspect
        && Earliness(timing) <= Ectopic
        && (!timing.FollowsNormal || Change(rhythm.LongReferenceUs, timing.IntervalUs) <= rhythm.ShortLimit);

    /// <summary>
    /// A beat of another shape that is right on time may be a fusion beat, or a sinus beat under an artefact.
    /// </summary>
    public bool IsPunctual(Timing timing) =>
        timing.FollowsNormal && rhythm.IsKnown && Earliness(timing) <= Suspect && IsOnTime(timing);

    public Verdict ByRhythm(Timing timing)
    {
        if (timing.IntervalUs < FastestUs)
        {
            return new Verdict(BeatReason.ExtraBeat);
        }

        return IsOnTime(timing) ? default : timing.IntervalUs < rhythm.ShortReferenceUs ? Short(timing) : Long(timing);
    }

    /// <summary>With no recent rhythm to go by, an interval must agree with the next.</summary>
    public Verdict ByNextInterval(Timing timing)
    {
        int intervalUs = timing.IntervalUs;
        int nextUs = timing.NextUs;
        if (intervalUs < FastestUs)
        {
            return new Verdict(BeatReason.ExtraBeat);
        }

        if (nextUs == Timing.Unknown || intervalUs > SlowestUs)
        {
            return intervalUs > LongestUs && timing.FollowsNormal ? new Verdict(BeatReason.MissedBeat) : default;
        }

        int limit = Max(rhythm.ShortLimit, KamathShortening / 2);
        if (-Change(nextUs, intervalUs) > limit)
        {
            bool nextHidesBeat = Abs(Change(2 * intervalUs, nextUs)) < WholeBeat / 2;
            return nextHidesBeat ? default : new Verdict(BeatReason.Premature);
        }

        bool tooLong = Change(nextUs, intervalUs) > limit * KamathLengthening / KamathShortening;
        return timing.FollowsNormal && tooLong ? TooLong(timing, nextUs) : default;
    }

    private static int LookPoints(Timing timing) =>
        timing.Look == Look.Odd ? OddBonus : timing.Look == Look.Sinus ? -SinusCredit : 0;

    private static int Sum(int firstUs, int secondUs) => (int)Min((long)firstUs + secondUs, int.MaxValue);

    /// <summary>Where the ECG shows that nothing was overlooked, two beats' worth may also be a blocked beat.</summary>
    private static Verdict TooLong(Timing timing, int usualUs)
    {
        bool hidesBeat =
            Change(usualUs, timing.IntervalUs) > 1000 - (timing.FollowsQuiet ? QuietWholeBeat : 2 * WholeBeat);
        return new Verdict(
            hidesBeat ? BeatReason.MissedBeat : BeatReason.Pause,
            timing.FollowsQuiet && (hidesBeat || timing.IntervalUs > LongestUs));
    }

    private int Earliness(Timing timing) =>
        -Change(rhythm.ShortReferenceUs, timing.IntervalUs) * 100 / rhythm.ShortLimit;

    private bool MakeOneInterval(int firstUs, int secondUs) =>
        Abs(Change(rhythm.UsualUs, Sum(firstUs, secondUs))) < WholeBeat;

    private bool MakeTwoIntervals(int firstUs, int secondUs) =>
        Abs(Change(2 * rhythm.UsualUs, Sum(firstUs, secondUs))) < rhythm.ShortLimit / 2;

    private Verdict Short(Timing timing)
    {
        int referenceUs = rhythm.ShortReferenceUs;
        bool hasNext = timing.NextUs != Timing.Unknown;

        // After an extra beat, or one whose time is wrong, this beat is back in step.
        if (!timing.FollowsNormal && timing.Look != Look.Odd
            && (MakeOneInterval(timing.PreviousUs, timing.IntervalUs)
                || MakeTwoIntervals(timing.PreviousUs, timing.IntervalUs)))
        {
            return default;
        }

        if (hasNext && MakeOneInterval(timing.IntervalUs, timing.NextUs))
        {
            return new Verdict(BeatReason.ExtraBeat);
        }

        int early = -Change(referenceUs, timing.IntervalUs);
        if (early > Max(rhythm.ShortLimit, KamathShortening))
        {
            return new Verdict(BeatReason.Premature);
        }

        // The sinus node speeds up for several beats; after an ectopic beat the interval springs back, and overshoots.
        int overshoot = hasNext ? Change(referenceUs, timing.NextUs) * 100 / rhythm.ShortLimit : 0;
        int score = Earliness(timing) + LookPoints(timing) + (Clamp(overshoot, -MostOvershoot, MostOvershoot) / 2);
        return score > Ectopic
            ? new Verdict(BeatReason.Premature, score < Ectopic + CloseCall || early < ClearlyEarly)
            : new Verdict(BeatReason.None, score > Ectopic - CloseCall);
    }

    private Verdict Long(Timing timing)
    {
        int late = Change(rhythm.LongReferenceUs, timing.IntervalUs);
        int usualUs = rhythm.UsualUs;
        int nextUs = timing.NextUs;
        bool hasNext = nextUs != Timing.Unknown;
        if (!timing.FollowsNormal || late <= rhythm.ShortLimit)
        {
            return default;
        }

        // Late, with the next interval short by as much: the beat's time is wrong, not the rhythm.
        if (hasNext && -Change(usualUs, nextUs) > rhythm.ShortLimit && MakeTwoIntervals(timing.IntervalUs, nextUs))
        {
            return new Verdict(BeatReason.Noise);
        }

        // The heart can slow by half from one beat to the next, but then it stays slow.
        bool staysSlow = hasNext && late < 2 * KamathLengthening && Change(rhythm.LongReferenceUs, nextUs) > late / 2;
        if ((late > rhythm.LongLimit && !staysSlow) || timing.IntervalUs > SlowestUs)
        {
            return TooLong(timing, usualUs);
        }

        // So soon after an ectopic beat, it may be the pause after a second one.
        return new Verdict(BeatReason.None, isCloseCall: !timing.FollowsNormalInterval && !staysSlow);
    }
}
