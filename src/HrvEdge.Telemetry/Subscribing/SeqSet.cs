namespace HrvEdge.Telemetry.Subscribing;

/// <summary>A set of positive numbers, kept as runs. Past its limit of runs, it forgets the lowest.</summary>
internal sealed class SeqSet(int mostRuns = 64)
{
    private readonly List<(long From, long To)> _runs = [];

    public IReadOnlyList<(long From, long To)> Runs => _runs;

    public bool Contains(long seq) => _runs.Exists(run => run.From <= seq && seq <= run.To);

    public void Add(long from, long to)
    {
        int first = 0;
        while (first < _runs.Count && _runs[first].To < from - 1)
        {
            first++;
        }

        while (first < _runs.Count && _runs[first].From - 1 <= to)
        {
            (from, to) = (Math.Min(from, _runs[first].From), Math.Max(to, _runs[first].To));
            _runs.RemoveAt(first);
        }

        _runs.Insert(first, (from, to));
        Trim();
    }

    public void Remove(long from, long to)
    {
        for (int i = _runs.Count - 1; i >= 0; i--)
        {
            if (_runs[i] is var run && run.From <= to && from <= run.To)
            {
                _runs.RemoveAt(i);
                _runs.InsertRange(i, run.To > to ? [(to + 1, run.To)] : []);
                _runs.InsertRange(i, run.From < from ? [(run.From, from - 1)] : []);
            }
        }

        Trim();
    }

    private void Trim() => _runs.RemoveRange(0, Math.Max(0, _runs.Count - mostRuns));
}
