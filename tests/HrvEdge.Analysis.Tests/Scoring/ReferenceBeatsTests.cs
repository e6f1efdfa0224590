using HrvEdge.Analysis.Scoring;

namespace HrvEdge.Analysis.Tests.Scoring;

public sealed class ReferenceBeatsTests
{
    private static readonly ReferenceBeats Reference = new([1, 2, 3, 4, 5], []);

    [Fact]
    public void Detections_pair_one_to_one_within_150_ms()
    {
        BeatScore score = Reference.Score([1.15, 1.95, 2.05, 3.151, 4, 5]);

        Assert.Equal((4, 2, 1), (score.Hits, score.Extra, score.Missed));
        Assert.Equal(80, score.SensitivityPercent);
        Assert.Equal(400.0 / 6, score.PredictivityPercent);
        Assert.Equal(800.0 / 11, score.F1Percent);
        Assert.Equal(60, score.ErrorRatePercent);
        Assert.Equal(400.0 / 7, score.AccuracyPercent);
    }

    [Fact]
    public void The_timing_error_is_that_of_intervals_with_both_ends_found() =>
        Assert.Equal(Math.Sqrt((9 + 16) / 2.0), Reference.Score([1.1, 2.103, 4, 4.996]).IntervalErrorMs!.Value, 1e-9);

    [Fact]
    public void Nothing_counts_in_an_unscored_span()
    {
        BeatScore score = (Reference with { Unscored = [(2.5, 4)] }).Score([1, 2, 2.6, 3.5, 5]);

        Assert.Equal((3, 0, 0, 1), (score.Hits, score.Extra, score.Missed, score.Intervals));
    }

    [Fact]
    public void One_constant_lag_can_be_forgiven()
    {
        double[] late = [1.3, 2.3, 3.3, 4.3, 5.3];

        Assert.Equal((0, 5), (Reference.Score(late).Hits, Reference.Score(late, forgiveLag: true).Hits));
    }

    [Fact]
    public void With_no_detections_there_is_no_predictivity() =>
        Assert.Null(Reference.Score([], forgiveLag: true).PredictivityPercent);
}
