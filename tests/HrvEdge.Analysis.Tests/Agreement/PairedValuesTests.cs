using HrvEdge.Analysis.Agreement;
using MathNet.Numerics.Distributions;

namespace HrvEdge.Analysis.Tests.Agreement;

public class PairedValuesTests
{
    private static readonly double[] First =
        [494, 395, 516, 434, 476, 557, 413, 442, 650, 433, 417, 656, 267, 478, 178, 423, 427];

    private static readonly double[] Second =
        [512, 430, 520, 428, 500, 600, 364, 380, 658, 445, 432, 626, 260, 477, 259, 350, 451];

    [Fact]
    public void The_statistics_are_those_of_SciPy()
    {
        var values = new PairedValues(First, Second, "");

        // scipy.stats.linregress, std(ddof=1), and norm.sf over 200001 thresholds.
        Assert.Null(values.Withheld);
        Assert.Equal(2.1176470588235294, values.Bias, 1e-9);
        Assert.Equal(38.76512987360738, values.DifferenceSd, 1e-9);
        Assert.Equal(-73.86200749344692, values.LowerLimit, 1e-9);
        Assert.Equal(78.097301611094, values.UpperLimit, 1e-9);
        Assert.Equal(0.9173478660703999, values.Slope, 1e-9);
        Assert.Equal(39.340278668530516, values.Intercept, 1e-9);
        Assert.Equal(0.9432794468909462, values.R, 1e-9);
        Assert.Equal(0.8897761149268895, values.RSquared, 1e-9);
        Assert.Equal(1.6502446521350578, values.LikelihoodDeviationPercent, 1e-4);
        Assert.Equal(6.7404070029832175, new PairedValues(Second, First, "").LikelihoodDeviationPercent, 1e-4);
    }

    [Fact]
    public void The_distributions_that_Chang_published_give_the_deviation_published() =>
        Assert.Equal(
            19.04, PairedValues.LikelihoodDeviation(new Normal(2.49, 1.13), new Normal(2.73, 0.82), 0, 6), 0.1);

    [Fact]
    public void Four_pairs_give_a_reason_and_no_number()
    {
        var values = new PairedValues(First[..4], Second[..4], "too few");

        Assert.Equal("too few", values.Withheld);
        Assert.All(
            [values.Bias, values.LowerLimit, values.Slope, values.Intercept, values.R,
                values.LikelihoodDeviationPercent],
            number => Assert.True(double.IsNaN(number)));
    }

    [Fact]
    public void A_constant_side_has_limits_but_no_correlation()
    {
        var values = new PairedValues([0.1, 0.1, 0.1, 0.1, 0.1], [1.1, 2.1, 3.1, 4.1, 5.1], "");

        Assert.Equal("one side does not vary", values.Withheld);
        Assert.Equal(3 + (1.96 * Math.Sqrt(2.5)), values.UpperLimit, 1e-9);
        Assert.True(double.IsNaN(values.R) && double.IsNaN(values.Slope));
    }
}
