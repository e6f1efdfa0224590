namespace HrvEdge.Analysis.Nonlinear;

/// <summary>
/// Recurrence quantification, averaged over the blocks. The main diagonal is left out; lines are 2 or longer.
/// </summary>
internal sealed record Recurrence(
    double RatePercent, double DeterminismPercent, double MeanLine, double LongestLine, double ShannonEntropy)
{
    private const int LargestPlot = 500;

    public static Recurrence Of(SpanAnalysis span) => span.Once(typeof(Recurrence), static s =>
    {
        Recurrence[] blocks = Array.ConvertAll(IntervalBlocks.Of(s).Usable, block => Quantify(block, s.Settings));
        return new Recurrence(
            IntervalBlocks.Mean(blocks, block => block.RatePercent),
            IntervalBlocks.Mean(blocks, block => block.DeterminismPercent),
            IntervalBlocks.Mean(blocks, block => block.MeanLine),
            Math.Round(IntervalBlocks.Mean(blocks, block => block.LongestLine), MidpointRounding.AwayFromZero),
            IntervalBlocks.Mean(blocks, block => block.ShannonEntropy));
    });

    /// <summary>
    /// Which of the first usable block's patterns, up to 500, recur, and the time at which they start.
    /// </summary>
    public static (bool[,] Recurs, double StartS) Plot(SpanAnalysis span)
    {
        IntervalBlock block = IntervalBlocks.Of(span).Usable[0];
        int size = Math.Min(LargestPlot, block.Ms.Length - span.Settings.RqaDimension + 1);
        bool[,] plot = new bool[size, size];
        bool[] diagonal = new bool[size];
        for (int offset = 0; offset < size; offset++)
        {
            Scan(block, span.Settings, offset, diagonal.AsSpan(offset));
            for (int i = offset; i < size; i++)
            {
                plot[i, i - offset] = plot[i - offset, i] = diagonal[i];
            }
        }

        return (plot, block.StartS);
    }

    private static Recurrence Quantify(IntervalBlock block, AnalysisSettings settings)
    {
        int size = block.Ms.Length - settings.RqaDimension + 1;
        int[] linesOfLength = new int[size];
        bool[] diagonal = new bool[size];
        for (int offset = 1; offset < size; offset++)
        {
            Span<bool> rest = diagonal.AsSpan(offset);
            Scan(block, settings, offset, rest);
            while (rest.IndexOf(true) is int start and >= 0)
            {
                int length = rest[start..].IndexOf(false) is int end and >= 0 ? end : rest.Length - start;
                linesOfLength[length]++;
                rest = rest[(start + length)..];
            }
        }

        (int Length, int Count)[] lines = [.. linesOfLength.Index().Skip(2).Where(line => line.Item > 0)];
        double count = lines.Sum(line => line.Count);
        double onLines = lines.Sum(line => (double)line.Length * line.Count);
        double points = onLines + linesOfLength[1];
        return new Recurrence(
            200 * points / size / (size - 1),
            100 * onLines / points,
            onLines / count,
            count == 0 ? double.NaN : lines[^1].Length,
            count == 0 ? double.NaN : -lines.Sum(line => line.Count / count * Math.Log(line.Count / count)));
    }

    /// <summary>
    /// Whether each pattern is near the one <paramref name="offset"/> later, by a sliding sum of squares.
    /// </summary>
    private static void Scan(IntervalBlock block, AnalysisSettings settings, int offset, Span<bool> recurs)
    {
        double[] x = block.Ms;
        int m = settings.RqaDimension;
        double limit = m * settings.RqaTolerance * settings.RqaTolerance * block.SdMs * block.SdMs;
        double distance = 0;
        for (int i = 0; i < m - 1; i++)
        {
            distance += (x[i] - x[i + offset]) * (x[i] - x[i + offset]);
        }

        for (int i = 0; i < recurs.Length; i++)
        {
            (double entering, double leaving) = (x[i + m - 1] - x[i + m - 1 + offset], x[i] - x[i + offset]);
            recurs[i] = distance + (entering * entering) <= limit;
            distance += (entering * entering) - (leaving * leaving);
        }
    }
}
