namespace HrvEdge.Devices.Sampling;

/// <summary>
/// The instants at which a free-running converter has a new result, as the edges of its ready pin show them. Edges are
/// never counted, so those that are lost, or told late in a burst, do no harm.
/// </summary>
internal sealed class ConversionGrid
{
    /// <summary>So many edges give or mend a grid.</summary>
    public const int Edges = 32;

    // Most of them must lie within this share of a period, or this time. A busy host tells edges at the ticks of its
    // scheduler, so a minority can keep a beat that is not the chip's.
    private const int ClusterEdges = 19;
    private const double ClusterShare = 0.03;
    private const double ClusterSeconds = 0.00015;

    private const double FarthestShare = 0.2;
    private const double PeriodGain = 0.25;

    private double _anchor;
    private long _anchorNumber;

    private ConversionGrid(double anchor, double period) => (_anchor, Period) = (anchor, period);

    public double Period { get; private set; }

    private double Width => Math.Max(ClusterShare * Period, ClusterSeconds);

    /// <summary>Null if the edges keep no steady beat.</summary>
    public static ConversionGrid? Find(ReadOnlySpan<double> edges)
    {
        // Each longer stride gives a finer period, and the one before says how many periods it spans.
        double period = 0;
        Span<double> periods = stackalloc double[edges.Length];
        for (int stride = 1; stride <= edges.Length / 2; stride *= 4)
        {
            int count = edges.Length - stride;
            for (int i = 0; i < count; i++)
            {
                double span = edges[i + stride] - edges[i];
                periods[i] = stride == 1 ? span : span / Math.Max(1, Math.Round(span / period));
            }

            periods[..count].Sort();
            period = periods[count / 2];
        }

        double sine = 0, cosine = 0;
        foreach (double edge in edges)
        {
            (double s, double c) = Math.SinCos(Math.Tau * (edge - edges[^1]) / period);
            (sine, cosine) = (sine + s, cosine + c);
        }

        var grid = new ConversionGrid(edges[^1] + (Math.Atan2(sine, cosine) / Math.Tau * period), period);
        double? offset = period > 0 ? grid.OffsetOf(edges) : null;
        grid._anchor += offset ?? 0;
        return offset is null ? null : grid;
    }

    public double SecondsAt(long number) => _anchor + ((number - _anchorNumber) * Period);

    /// <summary>The newest conversion that is complete at this time.</summary>
    public long NumberAt(double seconds) => _anchorNumber + (long)Math.Floor((seconds - _anchor) / Period);

    /// <summary>Moves the grid to newer edges, if they show one. True if they lay where it had them due.</summary>
    public bool Follow(ReadOnlySpan<double> edges)
    {
        if (OffsetOf(edges) is not double offset)
        {
            return false;
        }

        long number = NumberAt(edges[^1]), since = Math.Max(Edges, number - _anchorNumber);
        (_anchor, _anchorNumber) = (SecondsAt(number) + offset, number);
        bool isBorneOut = Math.Abs(offset) <= Width / 2;
        Period += (isBorneOut ? PeriodGain : 2 * PeriodGain) * offset / since;
        return isBorneOut;
    }

    // An edge can be told late but not early, and those that were told at once lie close together. So this is the
    // earliest cluster of them, or null if there is none near the grid.
    private double? OffsetOf(ReadOnlySpan<double> edges)
    {
        Span<double> offsets = stackalloc double[edges.Length];
        for (int i = 0; i < edges.Length; i++)
        {
            offsets[i] = Math.IEEERemainder(edges[i] - _anchor, Period);
        }

        offsets.Sort();
        for (int first = 0; first + ClusterEdges <= offsets.Length; first++)
        {
            if (offsets[first + ClusterEdges - 1] - offsets[first] <= Width)
            {
                double offset = offsets[first + (ClusterEdges / 4)];
                return Math.Abs(offset) <= FarthestShare * Period ? offset : null;
            }
        }

        return null;
    }
}
