using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Settings;
using MathNet.Numerics.Statistics;

namespace HrvEdge.Analysis.Nonlinear;

/// <summary>
/// The unbroken blocks of intervals that DFA, entropy and recurrence are averaged over. Blocks keep the cost linear in
/// the length of a recording, and judge each part of it by its own spread.
/// </summary>
/// <param name="Usable">Those that vary and have few enough filled holes.</param>
/// <param name="Obstacle">Why they cannot stand for the span, or null.</param>
internal sealed record IntervalBlocks(IntervalBlock[] Usable, string? Obstacle)
{
    private const int MostFilledPercent = 15;

    /// <summary>A hole too long to fill is closed up, which spoils about this many patterns.</summary>
    private const int SeamIntervals = 10;

    /// <summary>The length of every block.</summary>
    public int Length => Usable.Length == 0 ? 0 : Usable[0].Ms.Length;

    public static IntervalBlocks Of(SpanAnalysis span) => span.Once(typeof(IntervalBlocks), Cut);

    /// <summary>For a method that takes blocks of at least a certain length.</summary>
    public static Needs Need(int seconds, Func<AnalysisSettings, int> length) => new(seconds)
    {
        Also = s => Of(s).Obstacle ?? Needs.TooFew(Of(s).Length, length(s.Settings), "intervals in a block"),
    };

    /// <summary>The mean over the blocks that define a figure; NaN unless most of them do.</summary>
    public static double Mean<T>(T[] blocks, Func<T, double> figure)
    {
        double[] defined = [.. blocks.Select(figure).Where(double.IsFinite)];
        return 2 * defined.Length > blocks.Length ? defined.Average() : double.NaN;
    }

    private static IntervalBlocks Cut(SpanAnalysis span)
    {
        IntervalSeries filled = HoleFiller.Of(span);
        int size = span.Settings.BlockIntervals;
        int count = Math.Max(1, filled.Count / size);
        int length = span.Settings.Remainder == Remainder.Drop ? Math.Min(size, filled.Count) : filled.Count / count;
        var whole = new List<IntervalBlock>();
        for (int k = 0; k < count && length > 1; k++)
        {
            IntervalSeries block = filled.Slice(k * length, length);
            int measured = span.Series.CountBefore(Math.BitIncrement(block.TimesS[^1]))
                - span.Series.CountBefore(block.TimesS[0]);
            int seams = block.Follows.AsSpan(1).Count(false);
            if (100 * (length - measured + (seams * SeamIntervals)) <= MostFilledPercent * length)
            {
                whole.Add(new(block.TimesS[0], block.Ms, ArrayStatistics.StandardDeviation(block.Ms)));
            }
        }

        IntervalBlock[] usable = [.. whole.Where(block => block.SdMs > SpanAnalysis.LeastVariationMs)];
        return new(usable, 2 * usable.Length >= count ? null
            : 2 * whole.Count >= count ? Metric.TooSteady
            : $"over {MostFilledPercent} % of the intervals are excluded or missing, too many to judge patterns");
    }
}

internal sealed record IntervalBlock(double StartS, double[] Ms, double SdMs);
