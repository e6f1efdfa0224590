using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>
/// One pass over a waveform's column, which finds its range, its resolution and, from the best clock beside it, its
/// rate and gaps. A second pass then gives the samples.
/// </summary>
internal sealed class ColumnSurvey
{
    private const int MostClocks = 8;

    private readonly TextTable _table;
    private readonly TextColumn _column;
    private readonly bool _isSparse;

    public ColumnSurvey(TextTable table, TextColumn column, TextColumn[] clocks, bool hasRate, Action<string> note)
    {
        (_table, _column) = (table, column);
        _isSparse = IsSparse();

        // Times give the rate. Where that is known, a counter shows lost rows better than uneven times do.
        (Clock, Axis) = clocks
            .Take(MostClocks)
            .Select(clock => (Clock: (TextColumn?)clock, Axis: (TimeAxis?)Learn(clock)))
            .Where(tried => tried.Axis!.IsUsable)
            .OrderBy(tried => !hasRate && ColumnRoles.IsCounter(tried.Clock!))
            .ThenBy(tried => !tried.Axis!.IsEven)
            .ThenBy(tried => ColumnRoles.IsCounter(tried.Clock!))
            .ThenBy(tried => tried.Axis!.Quantum)
            .FirstOrDefault();

        RowReader rows = table.Rows();
        for (long slot = 0; NextSlot(rows, out double value, out int decimals); slot++)
        {
            if (!double.IsNaN(value))
            {
                Values.Add(value);
                (Decimals, Slots) = (Math.Max(Decimals, decimals), slot + 1);
            }

            if (Axis is not null && rows.ValueOf(Clock!) is double stamp)
            {
                Axis.Add(slot, stamp);
            }
        }

        rows.NoteIfCutShort(note);
        Axis = Axis is { IsUsable: true, Period: > 0 } ? Axis : null;
    }

    public ValueSurvey Values { get; } = new();

    public int Decimals { get; }

    /// <summary>The rows that stand for a sample, with a value or without, up to the last value.</summary>
    public long Slots { get; }

    public TextColumn? Clock { get; }

    /// <summary>Null unless the clock has proved usable.</summary>
    public TimeAxis? Axis { get; }

    public IEnumerable<SampleBlock> Blocks(Quantiser quantiser, (long Row, long Missing)[] gaps)
    {
        RowReader rows = _table.Rows();
        foreach (SampleBlock block in SampleBlock.Of(Next, Slots, gaps))
        {
            yield return block;
        }

        int Next() => NextSlot(rows, out double value, out _) ? quantiser.CountOf(value) : SampleBlock.NoValue;
    }

    // A slower channel fills one row in several. In any other, a row with no value is a sample that is missing.
    private bool IsSparse()
    {
        RowReader rows = _table.Rows();
        (int values, int adjacent, bool hadValue) = (0, 0, false);
        while (values < 200 && rows.Next())
        {
            bool hasValue = rows.ValueOf(_column) is not null;
            values += hasValue ? 1 : 0;
            adjacent += hasValue && hadValue ? 1 : 0;
            hadValue = hasValue;
        }

        return values > 4 && adjacent < 0.6 * values;
    }

    private bool NextSlot(RowReader rows, out double value, out int decimals)
    {
        while (rows.Next())
        {
            // A row of totals has a word where its time should be.
            bool isSummary = Clock is not null && rows[Clock.Index] is [> '9', ..] && rows.ValueOf(Clock) is null;
            if (!isSummary && _column.TryRead(rows[_column.Index], out value, out decimals))
            {
                return true;
            }

            // With a clock, a line that has no time either is some message; the clock shows if it cost a sample.
            bool isAnothers = _isSparse || (rows.IsAllLabelled && rows[_column.Index].IsEmpty);
            if (!isAnothers && (Clock is null || rows.ValueOf(Clock) is not null))
            {
                (value, decimals) = (double.NaN, 0);
                return true;
            }
        }

        (value, decimals) = (double.NaN, 0);
        return false;
    }

    private TimeAxis Learn(TextColumn clock)
    {
        List<double> stamps = [];
        RowReader rows = _table.Rows();
        while (stamps.Count < TimeAxis.RowsToLearn && NextSlot(rows, out _, out _))
        {
            stamps.Add(rows.ValueOf(clock) ?? double.NaN);
        }

        return ColumnRoles.IsCounter(clock)
            ? TimeAxis.OfCounter(stamps)
            : new TimeAxis(stamps, Math.Pow(10, -clock.Decimals), clock.HoldsStamps ? Stamps.Day : 0);
    }
}
