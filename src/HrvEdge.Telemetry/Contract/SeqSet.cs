using System.Globalization;

namespace HrvEdge.Telemetry.Contract;

/// <summary>
/// A set of message numbers as runs, written as in <c>1-500,502-900</c>. Past its limit of runs, it forgets the lowest.
/// </summary>
internal sealed class SeqSet(int mostRuns = int.MaxValue)
{
    private readonly List<(long From, long To)> _runs = [];

    public IReadOnlyList<(long From, long To)> Runs => _runs;

    public long Count => _runs.Sum(run => run.To - run.From + 1);

    /// <exception cref="FormatException">The text is not such a set.</exception>
    public static SeqSet Parse(string text)
    {
        var set = new SeqSet();
        foreach (string run in text.Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            if (Array.ConvertAll(run.Split('-'), end => long.Parse(end, CultureInfo.InvariantCulture))
                is not [long from, long to] || from <= set._runs.LastOrDefault().To || to < from)
            {
                throw new FormatException();
            }

            set._runs.Add((from, to));
        }

        return set;
    }

    public bool Contains(long seq) => RunsUpTo(seq) is > 0 and int runs && _runs[runs - 1].To >= seq;

    public void Add(long from, long to)
    {
        int at = RunsUpTo(from);
        at -= at > 0 && _runs[at - 1].To >= from - 1 ? 1 : 0;
        while (at < _runs.Count && _runs[at].From - 1 <= to)
        {
            (from, to) = (Math.Min(from, _runs[at].From), Math.Max(to, _runs[at].To));
            _runs.RemoveAt(at);
        }

        _runs.Insert(at, (from, to));
        Trim();
    }

    public void Remove(long from, long to)
    {
        for (int i = RunsUpTo(to) - 1; i >= 0 && _runs[i] is var run && from <= run.To; i--)
        {
            _runs.RemoveAt(i);
            _runs.InsertRange(i, run.To > to ? [(to + 1, run.To)] : []);
            _runs.InsertRange(i, run.From < from ? [(run.From, from - 1)] : []);
        }

        Trim();
    }

    public override string ToString() => string.Join(',', _runs.Select(run => $"{run.From}-{run.To}"));

    // How many runs begin at this number or below it.
    private int RunsUpTo(long seq) => _runs.BinarySearch((seq, long.MaxValue)) is var at && at < 0 ? ~at : at + 1;

    private void Trim() => _runs.RemoveRange(0, Math.Max(0, _runs.Count - mostRuns));
}
