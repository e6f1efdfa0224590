namespace HrvEdge.Analysis.Scoring;

/// <summary>
/// How detections compare with reference beats. Scores of several records add up to the pooled score.
/// </summary>
/// <param name="Hits">Reference beats that were found.</param>
/// <param name="Extra">Detections with no reference beat.</param>
/// <param name="Missed">Reference beats with no detection.</param>
/// <param name="Intervals">Intervals whose two ends were found, with no detection between them.</param>
/// <param name="SquaredErrorMs2">The sum, over those, of the squared error of the interval.</param>
internal readonly record struct BeatScore(long Hits, long Extra, long Missed, long Intervals, double SquaredErrorMs2)
{
    public long ReferenceBeats => Hits + Missed;

    public double? SensitivityPercent => Percent(Hits, ReferenceBeats);

    public double? PredictivityPercent => Percent(Hits, Hits + Extra);

    public double? F1Percent => Percent(2 * Hits, (2 * Hits) + Extra + Missed);

    public double? ErrorRatePercent => Percent(Extra + Missed, ReferenceBeats);

    public double? AccuracyPercent => Percent(Hits, Hits + Extra + Missed);

    /// <summary>The root mean square error of an interval.</summary>
    public double? IntervalErrorMs => Intervals == 0 ? null : Math.Sqrt(SquaredErrorMs2 / Intervals);

    public static BeatScore operator +(BeatScore a, BeatScore b) => new(
        a.Hits + b.Hits, a.Extra + b.Extra, a.Missed + b.Missed, a.Intervals + b.Intervals,
        a.SquaredErrorMs2 + b.SquaredErrorMs2);

    private static double? Percent(long part, long whole) => whole == 0 ? null : 100.0 * part / whole;
}
