using HrvEdge.Analysis.Metrics;
using HrvEdge.Reports.Model;
using ScottPlot;

namespace HrvEdge.Reports.Charts;

internal enum Scale
{
    Linear,

    /// <summary>Values are seconds.</summary>
    Time,

    /// <summary>Values are base-10 logarithms.</summary>
    Log,

    /// <summary>Values are counts.</summary>
    Whole,

    /// <summary>The axis means nothing.</summary>
    None,
}

/// <summary>A few ticks at round values, at any zoom.</summary>
internal sealed class RoundTicks(Scale scale) : ITickGenerator
{
    private static readonly double[] TimeSteps =
        [1, 2, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = 100;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double pixels = edge == Edge.Bottom && scale != Scale.Log ? 44 : Math.Clamp(size.Length / 12, 22, 44);
        double least = range.Span * pixels / Math.Max(1, size.Length);
        Ticks = scale switch
        {
            _ when !(least > 0) => [],
            Scale.None => [],
            Scale.Time => TimeTicks(range, 1.2 * least),
            Scale.Log => range.Span > 0.7 ? DecadeTicks(range, least) : NarrowLogTicks(range, least),
            Scale.Whole => LinearTicks(range, Math.Max(1, least)),
            _ => LinearTicks(range, least),
        };

        // A label at the very end would be cut by the edge.
        if (edge == Edge.Bottom && Ticks is [.., var last]
            && ((range.Max - last.Position) / range.Span * size.Length) + Chart.RightMargin < 3.3 * last.Label.Length)
        {
            Ticks[^1] = Tick.Major(last.Position, "");
        }
    }

    /// <summary>Round thousands are shortened, to fit beside the plot.</summary>
    private static string Number(double value) => Math.Abs(value) >= 10_000 && value % 1000 == 0
        ? Number(value / 1000) + "k"
        : Phrases.Fixed(value, 9).TrimEnd('0').TrimEnd('.').Replace('-', '−');

    /// <summary>To 1, 2 or 5 times a power of ten.</summary>
    private static double RoundUp(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * ((int[])[1, 2, 5]).FirstOrDefault(factor => factor * power >= value, 10);
    }

    private IEnumerable<double> Multiples(CoordinateRange range, double step) => Enumerable.Range(0, MaxTickCount)
        .Select(i => (Math.Ceiling(range.Min / step) + i) * step)
        .TakeWhile(value => value <= range.Max + (step / 1e6));

    private Tick[] LinearTicks(CoordinateRange range, double least) =>
        [.. Multiples(range, RoundUp(least)).Select(value => Tick.Major(value, Number(value)))];

    private Tick[] TimeTicks(CoordinateRange range, double least)
    {
        const double Day = 86_400;
        double step = least < 1
            ? RoundUp(least)
            : TimeSteps.FirstOrDefault(step => step >= least, Day * RoundUp(Math.Max(1, least / Day)));

        string Label(double time) => step < 60 ? Phrases.Clock(time) : time == 0 ? "0" : Wording.Duration(time);
        return [.. Multiples(new(Math.Max(0, range.Min), range.Max), step).Select(at => Tick.Major(at, Label(at)))];
    }

    private Tick[] NarrowLogTicks(CoordinateRange range, double least)
    {
        var values = new CoordinateRange(Math.Pow(10, range.Min), Math.Pow(10, range.Max));
        return [.. LinearTicks(values, Math.Log(10) * least * values.Max)
            .Select(tick => Tick.Major(Math.Log10(tick.Position), tick.Label))];
    }

    private Tick[] DecadeTicks(CoordinateRange range, double least)
    {
        double[] offsets = least < 0.3 ? [0, Math.Log10(2), Math.Log10(5)] : [0];
        return [.. Multiples(new(range.Min - 1, range.Max), Math.Ceiling(least))
            .SelectMany(decade => offsets.Select(offset => decade + offset))
            .Where(range.Contains)
            .Select(at => Tick.Major(at, Number(Wording.Round(Math.Pow(10, at), 1))))];
    }
}
