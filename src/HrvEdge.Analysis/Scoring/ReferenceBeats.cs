namespace HrvEdge.Analysis.Scoring;

/// <summary>The true beats of a recording, against which detections are scored. All times are seconds.</summary>
/// <param name="Times">In ascending order.</param>
/// <param name="Unscored">Spans, such as flutter or artefact, in which neither beats nor detections count.</param>
internal sealed record ReferenceBeats(double[] Times, IReadOnlyList<(double Start, double End)> Unscored)
{
    // The 150 ms of ANSI/AAMI EC57, and a little more so that rounding cannot decide a tie.
    private const double MatchSeconds = 0.150 + 1e-9;

    /// <summary>
    /// Pairs detections, in ascending order, one to one with the beats. A pulse may be timed at its foot, slope or
    /// peak, so <paramref name="forgiveLag"/> first takes away the median lag.
    /// </summary>
    public BeatScore Score(IReadOnlyList<double> detections, bool forgiveLag = false)
    {
        double lag = forgiveLag ? MedianLag(detections) : 0;
        double[] beats = Scored(Times);
        double[] found = Scored(detections.Select(time => time - lag));
        long hits = 0;
        long intervals = 0;
        double squares = 0;
        double? lastOffset = null;
        for (int b = 0, f = 0; b < beats.Length && f < found.Length;)
        {
            double offset = found[f] - beats[b];
            bool isHit = Math.Abs(offset) <= MatchSeconds;
            if (isHit && lastOffset is double last && !Touches(beats[b - 1], beats[b]))
            {
                intervals++;
                squares += Math.Pow(1000 * (offset - last), 2);
            }

            lastOffset = isHit ? offset : null;
            hits += isHit ? 1 : 0;
            b += isHit || offset > 0 ? 1 : 0;
            f += isHit || offset < 0 ? 1 : 0;
        }

        return new BeatScore(hits, found.Length - hits, beats.Length - hits, intervals, squares);
    }

    private double[] Scored(IEnumerable<double> times) => [.. times.Where(time => !Touches(time, time))];

    private bool Touches(double from, double to) => Unscored.Any(span => span.Start <= to && from <= span.End);

    private double MedianLag(IReadOnlyList<double> detections)
    {
        if (Times.Length == 0 || detections.Count == 0)
        {
            return 0;
        }

        double[] lags = [.. detections.Select(LagFromNearest).Order()];
        return (lags[(lags.Length - 1) / 2] + lags[lags.Length / 2]) / 2;
    }

    private double LagFromNearest(double time)
    {
        int place = Array.BinarySearch(Times, time);
        place = place < 0 ? ~place : place;
        double sinceLast = time - Times[Math.Max(place - 1, 0)];
        double sinceNext = time - Times[Math.Min(place, Times.Length - 1)];
        return Math.Abs(sinceLast) <= Math.Abs(sinceNext) ? sinceLast : sinceNext;
    }
}
