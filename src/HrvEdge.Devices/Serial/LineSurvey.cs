using MathNet.Numerics;

namespace HrvEdge.Devices.Serial;

/// <summary>Listens to the first lines from a board, to learn who sends them, their columns and their pace.</summary>
internal sealed class LineSurvey
{
    // What waited in the port before it was opened says nothing of the pace.
    private const double BacklogSeconds = 0.3;
    private const double ListenSeconds = 2.5;
    private const int LeastLines = 20;
    private const int EnoughBytes = 200_000;

    private readonly List<(double[] Values, string[] Labels)> _rows = [];
    private readonly List<(double Seconds, double Lines)> _arrivals = [];
    private int _taken, _lines, _leadOffLines;
    private bool _hasNodeLines;

    public NodeHello? Node { get; private set; }

    /// <summary>Whether most lines are samples. A board's start-up text can hold numbers too.</summary>
    public bool HasSamples => !_hasNodeLines && _rows.Count + _leadOffLines >= Math.Max(LeastLines, _lines / 2);

    /// <summary>
    /// The labels of the commonest kind of line; a column with none has its number. Empty while a lead is off.
    /// </summary>
    public string[] Labels =>
        _rows.GroupBy(row => string.Join(' ', row.Labels)).MaxBy(kind => kind.Count())?.First().Labels ?? [];

    /// <summary>Lines a second; null if they came all at once.</summary>
    public double? Hertz => Paced is { Length: > 2 } paced && paced[^1].Seconds - paced[0].Seconds > ListenSeconds / 2
        ? Fit.Line([.. paced.Select(arrival => arrival.Seconds)], [.. paced.Select(arrival => arrival.Lines)]).B
        : null;

    public double BytesPerLine => (double)_taken / _lines;

    private (double Seconds, double Lines)[] Paced =>
        [.. _arrivals.Where(arrival => arrival.Seconds > _arrivals[0].Seconds + BacklogSeconds)];

    public double[] Column(int column, int width) =>
        [.. _rows.Where(row => row.Values.Length == width).Select(row => row.Values[column])];

    /// <summary>Takes all that has come so far, and says whether that is enough.</summary>
    public bool Hear(ReadOnlySpan<byte> all, double seconds)
    {
        ReadOnlySpan<byte> rest = all[Math.Min(_taken, all.Length)..];
        int before = _rows.Count + _leadOffLines;
        while (Node is null && TextLines.TryTake(ref rest, out ReadOnlySpan<byte> line))
        {
            Add(line);
        }

        _taken = all.Length - rest.Length;
        if (_rows.Count + _leadOffLines > Math.Max(before, LeastLines))
        {
            _arrivals.Add((seconds, _lines));
        }

        return Node is not null || _taken > EnoughBytes
            || (HasSamples && _arrivals is [var first, ..] && seconds - first.Seconds > BacklogSeconds + ListenSeconds);
    }

    private void Add(ReadOnlySpan<byte> line)
    {
        Span<double> values = stackalloc double[NumberLine.MostColumns];
        string[] labels = new string[NumberLine.MostColumns];
        _lines++;
        if (NodeLine.TryParse(line, stackalloc long[NodeLine.MostFields], out NodeLine node))
        {
            (_hasNodeLines, Node) = (true, NodeHello.Of(node));
        }
        else if (NumberLine.IsLeadOff(line))
        {
            _leadOffLines++;
        }
        else if (NumberLine.Parse(line, values, labels) is > 0 and int count)
        {
            _rows.Add((values[..count].ToArray(), labels[..count]));
        }
    }
}
