using System.Globalization;
using HrvEdge.Core;

namespace HrvEdge.Analysis.Quality;

/// <summary>The one judge of whether a span's heart rate and variability can be trusted.</summary>
internal static class QualityAssessor
{
    // In percent of the time, or of the beats.
    private const int LeastRateCoverage = 30;
    private const int LeastCoverage = 50;
    private const int MostIrregular = 25;
    private const int MostDoubtfulBeats = 10;

    // From about a quarter of an hour on, the clean part speaks for the span, and no one beat decides it.
    private const int ManyDifferences = 1000;
    private const long MinuteUs = 60_000_000;

    // RMSSD counts as right within the larger of these.
    private const double ToleranceMs = 5;
    private const double Tolerance = 0.1;
    private const double StandardErrors = 2.5;

    // Hardly any heart is steadier, so jitter cannot account for this part of an RMSSD.
    private const double LeastRmssdMs = 5;

    /// <param name="beats">The beats inside the span.</param>
    /// <param name="states">The changes of state, from the one in force at the start.</param>
    /// <param name="startUs">From the start of the recording.</param>
    /// <param name="endUs">From the start of the recording.</param>
    /// <param name="everyIntervalCounts">The user vouches for all intervals, so only missing ones raise doubt.</param>
    public static SpanQuality Assess(
        ReadOnlySpan<Beat> beats,
        ReadOnlySpan<StateChange> states,
        long startUs,
        long endUs,
        bool everyIntervalCounts = false)
    {
        Dictionary<SignalState, double> shares = StateShares(states, startUs, endUs);
        var tally = BeatTally.Of(beats, startUs, everyIntervalCounts);
        double coverage = Math.Min(100, 100.0 * tally.CoveredUs / Math.Max(1, endUs - startUs));
        return new SpanQuality
        {
            State = shares.Count == 0 ? SignalState.Gap : shares.MaxBy(share => share.Value).Key,
            StatePercent = shares,
            CoveragePercent = coverage,
            Beats = beats.Length,
            EctopicBeats = tally.Ectopic,
            DoubtfulBeats = tally.Doubtful,
            RateDoubt = coverage < LeastRateCoverage ? TooLittle(coverage, shares, tally) : null,
            VariabilityDoubt = coverage < LeastCoverage ? TooLittle(coverage, shares, tally)
                : everyIntervalCounts ? null
                : (tally.Differences < ManyDifferences ? Patchy(shares, tally) : Tainted(beats, states, startUs, tally))
                    ?? Jittery(tally),
        };
    }

    private static Dictionary<SignalState, double> StateShares(
        ReadOnlySpan<StateChange> states, long startUs, long endUs)
    {
        var shares = new Dictionary<SignalState, double>();
        for (int i = 0; i < states.Length; i++)
        {
            long untilUs = i + 1 < states.Length ? Math.Min(endUs, states[i + 1].TimeUs) : endUs;
            long lastedUs = untilUs - Math.Max(startUs, states[i].TimeUs);
            if (lastedUs > 0)
            {
                shares[states[i].State] =
                    shares.GetValueOrDefault(states[i].State) + (100.0 * lastedUs / (endUs - startUs));
            }
        }

        return shares;
    }

    private static string TooLittle(double coverage, Dictionary<SignalState, double> shares, BeatTally tally)
    {
        (SignalState worst, double share) = shares.Where(s => s.Key != SignalState.Good)
            .DefaultIfEmpty().MaxBy(s => s.Value);
        string cause = share >= (100 - coverage) / 3 ? Describe(worst, tally.Beats)
            : tally.Ectopic + tally.Doubtful == 0 ? "too few beats"
            : tally.Ectopic >= tally.Doubtful ? "too many ectopic beats"
            : Describe(SignalState.Noisy, tally.Beats);
        return coverage == 0 ? cause : Say($"{cause}: normal intervals cover {Math.Floor(coverage)} % of the time");
    }

    private static string Describe(SignalState state, int beats) => state switch
    {
        SignalState.Flat => "no signal (flat line)",
        SignalState.Clipped => "the signal is clipped",
        SignalState.LeadOff => "the sensor is off the body",
        SignalState.Gap => "data is missing",
        SignalState.IrregularRhythm => "the rhythm is irregular",
        _ => beats == 0 ? "no heartbeat found" : "the signal is noisy",
    };

    /// <summary>Whether what is left out, or only just kept, could change the result.</summary>
    private static string? Patchy(Dictionary<SignalState, double> shares, BeatTally tally)
    {
        double irregular = shares.GetValueOrDefault(SignalState.IrregularRhythm);
        if (irregular > MostIrregular)
        {
            return Say($"the rhythm is irregular for {irregular:F0} % of the time");
        }

        if (100 * tally.Doubtful > MostDoubtfulBeats * tally.Beats)
        {
            return Say($"the signal is noisy: {tally.Doubtful} of {tally.Beats} beats are doubtful");
        }

        if (tally.AlternationMs > ToleranceFor(tally))
        {
            return "the rhythm is irregular: long and short intervals alternate";
        }

        if (tally.CloseCallErrorMs > ToleranceFor(tally))
        {
            return Say($"beats that may or may not be normal move RMSSD by {tally.CloseCallErrorMs:F0} ms");
        }

        return StandardErrors * tally.UnseenErrorMs > ToleranceFor(tally)
            ? Say($"{tally.Unseen} of {tally.Unseen + tally.Differences} differences between intervals are unknown")
            : null;
    }

    /// <summary>Whether the minutes that would be withheld on their own change a long span's result.</summary>
    private static string? Tainted(
        ReadOnlySpan<Beat> beats, ReadOnlySpan<StateChange> states, long startUs, BeatTally whole)
    {
        (double squares, int differences) = (0, 0);
        for (int first = 0, end = 0, endState = 0; first < beats.Length; first = end)
        {
            long fromUs = beats[first].TimeUs - ((beats[first].TimeUs - startUs) % MinuteUs), toUs = fromUs + MinuteUs;
            while (end < beats.Length && beats[end].TimeUs < toUs)
            {
                end++;
            }

            int firstState = Math.Max(0, endState - 1);
            while (endState < states.Length && states[endState].TimeUs < toUs)
            {
                endState++;
            }

            var minute = BeatTally.Of(beats[first..end], fromUs, everyIntervalCounts: false);
            if (100 * minute.CoveredUs >= LeastCoverage * MinuteUs
                && Patchy(StateShares(states[firstState..endState], fromUs, toUs), minute) is null)
            {
                squares += minute.RmssdMs * minute.RmssdMs * minute.Differences;
                differences += minute.Differences;
            }
        }

        double excess = whole.RmssdMs - Math.Sqrt(squares / Math.Max(1, differences));
        return differences == 0 ? "every minute has an irregular rhythm or a poor signal"
            : excess > ToleranceFor(whole)
                ? Say($"minutes with an irregular rhythm or a poor signal add {excess:F0} ms to RMSSD")
                : null;
    }

    private static string? Jittery(BeatTally tally)
    {
        double rmssd = tally.RmssdMs;
        double excess = rmssd - Math.Sqrt(Math.Max(LeastRmssdMs * LeastRmssdMs, (rmssd * rmssd) - tally.JitterMs2));
        return excess > ToleranceFor(tally)
            ? Say($"beats cannot be timed well enough: jitter may add {excess:F0} ms to RMSSD")
            : null;
    }

    private static double ToleranceFor(BeatTally tally) => Math.Max(ToleranceMs, Tolerance * tally.RmssdMs);

    private static string Say(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
