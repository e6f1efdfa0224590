using HrvEdge.Core;

namespace HrvEdge.Analysis.Quality;

internal static class QualityAssessor
{
    public static SpanQuality Assess(
        ReadOnlySpan<Beat> beats, ReadOnlySpan<StateChange> states, long startUs, long endUs, bool everyIntervalCounts = false)
    {
        double span = Math.Max(1, endUs - startUs);
        var shares = new Dictionary<SignalState, double>();
        for (int i = 0; i < states.Length; i++)
        {
            long lasted = Math.Min(endUs, i + 1 < states.Length ? states[i + 1].TimeUs : endUs) - Math.Max(startUs, states[i].TimeUs);
            if (lasted > 0)
            {
                shares[states[i].State] = shares.GetValueOrDefault(states[i].State) + (100 * lasted / span);
            }
        }

        long covered = 0;
        int ectopic = 0, doubtful = 0;
        foreach (Beat beat in beats)
        {
            covered += beat.IsNormalToNormal || everyIntervalCounts ? Math.Min(beat.IntervalUs, beat.TimeUs - startUs) : 0;
            ectopic += beat.Label == BeatLabel.Ectopic ? 1 : 0;
            doubtful += beat.Label == BeatLabel.Doubtful ? 1 : 0;
        }

        double coverage = 100 * covered / span;
        string? doubt = coverage < 60 ? $"normal intervals cover only {coverage:F0} % of the time" : null;
        return new SpanQuality
        {
            State = shares.Count == 0 ? SignalState.Gap : shares.MaxBy(share => share.Value).Key,
            StatePercent = shares,
            CoveragePercent = coverage,
            Beats = beats.Length,
            EctopicBeats = ectopic,
            DoubtfulBeats = doubtful,
            RateDoubt = doubt,
            VariabilityDoubt = doubt,
        };
    }
}
