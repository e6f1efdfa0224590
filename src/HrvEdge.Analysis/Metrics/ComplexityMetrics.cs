using HrvEdge.Analysis.Nonlinear;

namespace HrvEdge.Analysis.Metrics;

internal static class ComplexityMetrics
{
    private const int LeastBoxes = 4;
    private const int IndexScales = 5;
    private const string NoMatches = "no patterns are alike within the tolerance";

    private static readonly Needs ForEntropy = IntervalBlocks.Need(120, _ => 100);

    public static Metric[] All =>
    [
        new("dfa_alpha1", "DFA α1", "",
            "How fluctuations grow over 4 to 16 beats: about 0.6 for random intervals, 1 at rest, 1.5 for smooth ones.",
            IntervalBlocks.Need(120, settings => LeastBoxes * settings.DfaMiddle), s => Dfa.ShortTerm(s).Alpha),
        new("dfa_alpha2", "DFA α2", "",
            "How fluctuations grow over 17 to 64 beats.",
            IntervalBlocks.Need(120, settings => LeastBoxes * settings.DfaLongest), s => Dfa.LongTerm(s).Alpha),
        new("apen", "Approximate entropy", "",
            "How unpredictable the intervals are; it reads low on short recordings.",
            ForEntropy, s => Entropy.Of(s).Approximate),
        new("sampen", "Sample entropy", "",
            "How unpredictable the intervals are, depending little on duration.",
            ForEntropy, s => Entropy.Of(s).Multiscale[0])
        {
            WhenUndefined = NoMatches,
        },
        new("mse_index", "Multiscale entropy", "",
            "The sum of the sample entropies of the means of 1 to 5 intervals.",
            IntervalBlocks.Need(120, _ => IndexScales * Entropy.LeastPointsAtScale),
            s => Entropy.Of(s).Multiscale[..IndexScales].Sum())
        {
            WhenUndefined = NoMatches,
        },
    ];
}
