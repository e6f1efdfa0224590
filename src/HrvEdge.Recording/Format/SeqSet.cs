using System.Globalization;

namespace HrvEdge.Recording.Format;

/// <summary>A set of message numbers as runs, written as in <c>1-500,502-900</c>. There is nearly always one.</summary>
internal sealed class SeqSet
{
    private readonly List<(long First, long Last)> _runs = [];

    public long Count { get; private set; }

    /// <exception cref="FormatException">The text is not such a set.</exception>
    public static SeqSet Parse(string text)
    {
        var set = new SeqSet();
        foreach (string run in text.Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            if (Array.ConvertAll(run.Split('-'), end => long.Parse(end, CultureInfo.InvariantCulture))
                is not [long first, long last] || first <= set._runs.LastOrDefault().Last || last < first)
            {
                throw new FormatException();
            }

            set._runs.Add((first, last));
            set.Count += last - first + 1;
        }

        return set;
    }

    public bool Contains(long seq) => RunsUpTo(seq) is > 0 and int runs && _runs[runs - 1].Last >= seq;

    /// <summary>False if it was there already.</summary>
    public bool Add(long seq)
    {
        if (Contains(seq))
        {
            return false;
        }

        int at = RunsUpTo(seq);
        (long First, long Last) run = (seq, seq);
        if (at < _runs.Count && _runs[at].First == seq + 1)
        {
            run.Last = _runs[at].Last;
            _runs.RemoveAt(at);
        }

        if (at > 0 && _runs[at - 1].Last == seq - 1)
        {
            run.First = _runs[--at].First;
            _runs.RemoveAt(at);
        }

        _runs.Insert(at, run);
        Count++;
        return true;
    }

    public override string ToString() => string.Join(',', _runs.Select(run => $"{run.First}-{run.Last}"));

    private int RunsUpTo(long seq) => ~_runs.BinarySearch((seq, long.MaxValue)) is >= 0 and int runs ? runs : 0;
}
