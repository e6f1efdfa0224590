using static HrvEdge.Core.IntegerMath;
using static HrvEdge.Core.Labelling.OutlierRules;

namespace HrvEdge.Core.Labelling;

/// <summary>The interval that a beat of sinus shape ends, with what is known around it.</summary>
internal struct Timing
{
    public const int Unknown = 0;

    public Look Look;
    public int IntervalUs;
    public int PreviousUs;

    /// <summary>The interval after it, or <see cref="Unknown"/>.</summary>
    public int NextUs;
    public bool FollowsNormal;
    public bool FollowsQuiet;
}

internal readonly struct Verdict(BeatReason reason, bool isCloseCall = false)
{
    public BeatReason Reason { get; } = reason;

    public bool IsCloseCall { get; } = isCloseCall;
}

/// <summary>The rules that hold an interval against the rhythm. Changes and limits are in thousandths.</summary>
internal sealed class TimingJudge(SinusRhythm rhythm)
{
    // Slower than 20 bpm is no rhythm, and faster than 300 bpm no heart.
    private const int SlowestUs = 3_000_000;
    private const int FastestUs = 200_000;

    // How near intervals must come to a whole number of usual ones to hide a missed or an extra beat.
    private static int WholeBeat = 150;
    private static int QuietWholeBeat = 100;

    // Prematurity is scored in 100ths of the limit.
    private static int Suspect = 60;
    private static int Punctual = 60;
    private static int Ectopic = 100;
    private static int CloseCall = 20;
    private static int OvershootWeight = 50;
    private static int OddBonus = 40;
    private static int SinusCredit = 80;
    private static int SureEarly = 180;

    /// <summary>Whether the interval can be judged without the next.</summary>
    public bool IsPlain(Timing timing)
    {
        if (!timing.FollowsNormal && timing.IntervalUs > timing.PreviousUs && !rhythm.IsKnown)
        {
            return true;
        }

        return rhythm.IsKnown && (IsOnTime(timing) || (timing.Look == Look.Odd && Earliness(timing) > Ectopic + CloseCall));
    }

    /// <summary>Whether the interval continues the rhythm.</summary>
    public bool IsOnTime(Timing timing) =>
        Earliness(timing) + LookPoints(timing) <= Suspect
        && Earliness(timing) <= Ectopic
        && (!timing.FollowsNormal || Change(rhythm.LongReferenceUs, timing.IntervalUs) <= rhythm.ShortLimit);

    /// <summary>A beat of another shape that is right on time may be a fusion beat, or a sinus beat under an artefact.</summary>
    public bool IsPunctual(Timing timing) => timing.FollowsNormal && rhythm.IsKnown && Earliness(timing) <= Punctual && IsOnTime(timing);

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
        bool hidesBeat = Change(usualUs, timing.IntervalUs) > 1000 - (timing.FollowsQuiet ? QuietWholeBeat : 2 * WholeBeat);
        return new Verdict(
            hidesBeat ? BeatReason.MissedBeat : BeatReason.Pause,
            timing.FollowsQuiet && (hidesBeat || timing.IntervalUs > LongestUs));
    }

    private int Earliness(Timing timing) => -Change(rhythm.ShortReferenceUs, timing.IntervalUs) * 100 / rhythm.ShortLimit;

    private bool MakeOneInterval(int firstUs, int secondUs) => Abs(Change(rhythm.UsualUs, Sum(firstUs, secondUs))) < WholeBeat;

    private Verdict Short(Timing timing)
    {
        int referenceUs = rhythm.ShortReferenceUs;
        bool hasNext = timing.NextUs != Timing.Unknown;
        if (!timing.FollowsNormal && MakeOneInterval(timing.PreviousUs, timing.IntervalUs))
        {
            return default;
        }

        if (hasNext && MakeOneInterval(timing.IntervalUs, timing.NextUs))
        {
            return new Verdict(BeatReason.ExtraBeat);
        }

        if (-Change(referenceUs, timing.IntervalUs) > Max(rhythm.ShortLimit, KamathShortening))
        {
            return new Verdict(BeatReason.Premature);
        }

        // The sinus node speeds up for several beats; after an ectopic beat the interval springs back, and overshoots.
        int overshoot = hasNext ? Change(referenceUs, timing.NextUs) * 100 / rhythm.ShortLimit : 0;
        int score = Earliness(timing) + LookPoints(timing) + (Clamp(overshoot, -SureEarly, SureEarly) * OvershootWeight / 100);
        return new Verdict(score > Ectopic ? BeatReason.Premature : BeatReason.None, Abs(score - Ectopic) < CloseCall);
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
        if (hasNext
            && -Change(usualUs, nextUs) > rhythm.ShortLimit
            && Abs(Change(2 * usualUs, Sum(timing.IntervalUs, nextUs))) < rhythm.ShortLimit / 2)
        {
            return new Verdict(BeatReason.Noise);
        }

        // The heart can slow by half from one beat to the next, but then it stays slow.
        bool staysSlow = hasNext && late < 2 * KamathLengthening && Change(rhythm.LongReferenceUs, nextUs) > late / 2;
        return (late > rhythm.LongLimit && !staysSlow) || timing.IntervalUs > SlowestUs ? TooLong(timing, usualUs) : default;
    }
}
