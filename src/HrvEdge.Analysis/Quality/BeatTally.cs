using HrvEdge.Core;

namespace HrvEdge.Analysis.Quality;

/// <summary>The counts and sums over a span's beats that its quality is judged by.</summary>
internal struct BeatTally
{
    private double _squares;
    private double _fourthPowers;
    private double _jitterSquares;

    public int Beats { get; private set; }

    public int Ectopic { get; private set; }

    public int Doubtful { get; private set; }

    public long CoveredUs { get; private set; }

    /// <summary>Differences between adjacent normal intervals.</summary>
    public int Differences { get; private set; }

    /// <summary>Differences that may have been between normal intervals, but that noise hid.</summary>
    public int Unseen { get; private set; }

    public readonly double RmssdMs => Math.Sqrt(_squares / Math.Max(1, Differences));

    /// <summary>The RMSSD of the disagreement between two ways of timing the beats.</summary>
    public readonly double JitterMs => Math.Sqrt(_jitterSquares / Math.Max(1, Differences));

    /// <summary>The standard error of RMSSD from not knowing the unseen differences.</summary>
    public readonly double UnseenErrorMs
    {
        get
        {
            if (_squares == 0)
            {
                return 0;
            }

            double meanSquare = _squares / Differences;
            double variance = Math.Max(0, (_fourthPowers / Differences) - (meanSquare * meanSquare));
            return Math.Sqrt(variance / Differences * Unseen / (Unseen + Differences)) / (2 * RmssdMs);
        }
    }

    public static BeatTally Of(ReadOnlySpan<Beat> beats, long startUs, bool everyIntervalCounts)
    {
        var tally = new BeatTally { Beats = beats.Length };
        for (int i = 0; i < beats.Length; i++)
        {
            Beat beat = beats[i];
            tally.Ectopic += beat.Label == BeatLabel.Ectopic ? 1 : 0;
            tally.Doubtful += beat.Label == BeatLabel.Doubtful ? 1 : 0;
            if (beat.IsNormalToNormal || everyIntervalCounts)
            {
                tally.CoveredUs += Math.Min(beat.IntervalUs, beat.TimeUs - startUs);
            }

            if (i >= 2)
            {
                tally.AddDifference(beats[i - 2], beats[i - 1], beat);
            }
        }

        return tally;
    }

    private void AddDifference(Beat first, Beat second, Beat third)
    {
        if (second.IsNormalToNormal && third.IsNormalToNormal)
        {
            double square = Math.Pow((third.IntervalUs - second.IntervalUs) / 1000.0, 2);
            double jitter = (third.SlipUs - (2.0 * second.SlipUs) + first.SlipUs) / 1000;
            Differences++;
            _squares += square;
            _fourthPowers += square * square;
            _jitterSquares += jitter * jitter;
        }
        else if (first.Label != BeatLabel.Ectopic && second.Label != BeatLabel.Ectopic && third.Label != BeatLabel.Ectopic)
        {
            Unseen++;
        }
    }
}
