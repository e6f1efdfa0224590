using HrvEdge.Core;

namespace HrvEdge.Analysis.Quality;

/// <summary>The counts and sums over a span's beats that its quality is judged by.</summary>
internal struct BeatTally
{
    // Breathing takes more than two beats, so it does not swing intervals this far to and fro, beat after beat.
    private const double LeastSwing = 0.15;
    private const int LeastSwings = 4;

    private double _squares;
    private double _fourthPowers;
    private double _jitterSquares;

    // The close calls among the differences that count, and among those that do not.
    private double _keptCloseSquares, _droppedCloseSquares;
    private int _keptClose, _droppedClose;

    // The run of wide swings so far, signed as its last; and the differences from the fourth of each run on.
    private int _swings;
    private double _alternatingSquares;

    public int Beats { get; private set; }

    public int Ectopic { get; private set; }

    public int Doubtful { get; private set; }

    public long CoveredUs { get; private set; }

    /// <summary>Differences between adjacent normal intervals.</summary>
    public int Differences { get; private set; }

    /// <summary>Differences that may have been between normal intervals, but that noise hid.</summary>
    public int Unseen { get; private set; }

    public readonly double RmssdMs => Math.Sqrt(_squares / Math.Max(1, Differences));

    /// <summary>The square of the RMSSD that errors of timing alone would give.</summary>
    public readonly double JitterMs2 => _jitterSquares / Math.Max(1, Differences);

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

    /// <summary>How far RMSSD would move if the close calls were decided the other way.</summary>
    public readonly double CloseCallErrorMs => Math.Max(
        RmssdMs - Math.Sqrt(Math.Max(0, _squares - _keptCloseSquares) / Math.Max(1, Differences - _keptClose)),
        Math.Sqrt((_squares + _droppedCloseSquares) / Math.Max(1, Differences + _droppedClose)) - RmssdMs);

    /// <summary>How much RMSSD owes to runs of long and short intervals in turn.</summary>
    public readonly double AlternationMs =>
        RmssdMs - Math.Sqrt(Math.Max(0, _squares - _alternatingSquares) / Math.Max(1, Differences));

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

    /// <summary>In ms².</summary>
    private static double Square(double microseconds) => microseconds * microseconds / 1e6;

    private static bool MayBeNormal(Beat beat) => beat.Label == BeatLabel.Normal || beat.IsCloseCall;

    private static bool MayCount(Beat from, Beat to) =>
        to.IsNormalToNormal
        || (to.IntervalUs > 0 && MayBeNormal(from)
            && (to.IsCloseCall || (from.IsCloseCall && to.Reason == BeatReason.None)));

    private void AddDifference(Beat first, Beat second, Beat third)
    {
        double square = Square((double)third.IntervalUs - second.IntervalUs);
        int sign = square > Square(LeastSwing * second.IntervalUs) ? third.IntervalUs.CompareTo(second.IntervalUs) : 0;
        _swings = sign * (sign * _swings < 0 ? Math.Abs(_swings) + 1 : 1);
        if (second.IsNormalToNormal && third.IsNormalToNormal)
        {
            _alternatingSquares += Math.Abs(_swings) >= LeastSwings ? square : 0;
            Differences++;
            _squares += square;
            _fourthPowers += square * square;
            _jitterSquares += Square(first.JitterUs) + Square(2 * second.JitterUs) + Square(third.JitterUs);
            if (first.IsCloseCall || second.IsCloseCall || third.IsCloseCall)
            {
                _keptClose++;
                _keptCloseSquares += square;
            }
        }
        else if (MayCount(first, second) && MayCount(second, third))
        {
            _droppedClose++;
            _droppedCloseSquares += square;
            Unseen++;
        }
        else if (first.Label != BeatLabel.Ectopic && second.Label != BeatLabel.Ectopic
            && third.Label != BeatLabel.Ectopic)
        {
            Unseen++;
        }
    }
}
