using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HrvEdge.Analysis.Agreement;

/// <summary>How well two methods agree on the same things. A statistic that cannot be given is NaN.</summary>
internal sealed class PairedValues
{
    public const int LeastPairs = 5;

    /// <summary>Bland and Altman's limits hold 95 % of normally distributed differences.</summary>
    private const double LimitSds = 1.96;

    private const int Thresholds = 1000;

    /// <param name="reference">By the established method.</param>
    /// <param name="other">By the method on trial, in the same order.</param>
    /// <param name="whenTooFew">The reason to give if there are too few pairs.</param>
    public PairedValues(double[] reference, double[] other, string whenTooFew)
    {
        (Reference, Other) = (reference, other);
        if (Count < LeastPairs)
        {
            Withheld = whenTooFew;
            return;
        }

        (ReferenceMean, double referenceSd) = ArrayStatistics.MeanStandardDeviation(reference);
        (OtherMean, double otherSd) = ArrayStatistics.MeanStandardDeviation(other);
        (Bias, DifferenceSd) = ArrayStatistics.MeanStandardDeviation(Differences());
        if (reference.Min() == reference.Max() || other.Min() == other.Max())
        {
            Withheld = "one side does not vary";
            return;
        }

        double covariance = ArrayStatistics.Covariance(reference, other);
        Slope = covariance / (referenceSd * referenceSd);
        R = Math.Clamp(covariance / (referenceSd * otherSd), -1, 1);
        LikelihoodDeviationPercent = LikelihoodDeviation(
            // Nothing is drawn, but the default generator would load OpenSSL: 4 MB more for a live run.
            new Normal(ReferenceMean, referenceSd, Random.Shared),
            new Normal(OtherMean, otherSd, Random.Shared),
            Math.Min(reference.Min(), other.Min()),
            Math.Max(reference.Max(), other.Max()));
    }

    public double[] Reference { get; }

    public double[] Other { get; }

    public int Count => Reference.Length;

    /// <summary>Why the statistics that are NaN are missing, or null if none is.</summary>
    public string? Withheld { get; }

    public double ReferenceMean { get; } = double.NaN;

    public double OtherMean { get; } = double.NaN;

    /// <summary>The mean of other less reference.</summary>
    public double Bias { get; } = double.NaN;

    public double DifferenceSd { get; } = double.NaN;

    public double LowerLimit => Bias - (LimitSds * DifferenceSd);

    public double UpperLimit => Bias + (LimitSds * DifferenceSd);

    /// <summary>Of the least-squares regression of other on reference.</summary>
    public double Slope { get; } = double.NaN;

    public double Intercept => OtherMean - (Slope * ReferenceMean);

    /// <summary>Pearson's correlation.</summary>
    public double R { get; } = double.NaN;

    public double RSquared => R * R;

    public double LikelihoodDeviationPercent { get; } = double.NaN;

    /// <summary>
    /// Chang et al.'s largest 1 − LR, in per cent, where LR is the share of the reference above a threshold over the
    /// share of the other above it, and the threshold slides through a range.
    /// </summary>
    public static double LikelihoodDeviation(Normal reference, Normal other, double lowest, double highest)
    {
        double largest = 0;
        for (int i = 0; i <= Thresholds; i++)
        {
            double threshold = lowest + ((highest - lowest) * i / Thresholds);
            double deviation = 1 - (Above(reference, threshold) / Above(other, threshold));
            largest = deviation > largest ? deviation : largest;
        }

        return 100 * largest;

        // By symmetry, since one less the distribution function has no digits left in the tail.
        static double Above(Normal normal, double threshold) => Normal.CDF(-normal.Mean, normal.StdDev, -threshold);
    }

    public double[] Differences() => [.. Other.Zip(Reference, (other, reference) => other - reference)];
}
