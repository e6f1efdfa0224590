using ScottPlot;

namespace HrvEdge.Viewer.Plots;

/// <summary>One picture of a plot. It never changes, so the render thread can draw it while the next is made.</summary>
/// <param name="Line">A point that is not a number breaks the line.</param>
/// <param name="Limits">Seconds of the recording across, and the line's unit upwards.</param>
internal sealed record Trace(Coordinates[] Line, AxisLimits Limits)
{
    public static Trace Empty { get; } = new([], new AxisLimits(-1, 0, 0, 1));

    public Coordinates[] Normal { get; init; } = [];

    public Coordinates[] Ectopic { get; init; } = [];

    public Coordinates[] Doubtful { get; init; } = [];

    public bool HasScale { get; init; }

    /// <summary>The same picture with beats marked, sorted by their labels.</summary>
    public Trace WithMarks(IEnumerable<(string Label, Coordinates At)> marks)
    {
        ILookup<string, Coordinates> byLabel = marks.ToLookup(
            mark => mark.Label is "normal" or "ectopic" ? mark.Label : "doubtful", mark => mark.At);
        return this with
        {
            Normal = [.. byLabel["normal"]],
            Ectopic = [.. byLabel["ectopic"]],
            Doubtful = [.. byLabel["doubtful"]],
        };
    }
}
