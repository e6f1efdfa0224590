using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>Reads a column of intervals. Time stamps beside it show where rows are not adjacent beats.</summary>
internal sealed class IntervalTable
{
    private readonly TextTable _table;
    private readonly TextColumn _column;
    private readonly BeatFile _file;
    private readonly double _unit;
    private readonly TextColumn? _clock;
    private readonly double _clockUnit;

    public IntervalTable(TextTable table, TextColumn column, TextColumn[] clocks, InputOptions options)
    {
        (_table, _column) = (table, column);
        _file = table.NewBeatFile("interval list");
        _unit = StatedUnit(options) ?? FittingUnit(options);
        Array.ForEach(clocks, RefuseResampled);

        // A count of the time so far may be the mere sum of the intervals, so the clock that is furthest on is used.
        _clock = clocks.Where(clock => ClockUnit(clock, column, _unit) is not null).MaxBy(clock =>
            clock.HoldsStamps ? double.MaxValue : clock.FirstValues[0] * ClockUnit(clock, column, _unit));
        _clockUnit = _clock is null ? 0 : ClockUnit(_clock, column, _unit)!.Value;
    }

    /// <summary>The unit in which a clock keeps up with the intervals; null if it does in none.</summary>
    public static double? ClockUnit(TextColumn clock, TextColumn intervals, double unit)
    {
        double rowsPerInterval = (double)clock.FirstValues.Length / Math.Max(1, intervals.FirstValues.Length);
        double step = clock.UsualStep * Math.Max(1, rowsPerInterval);
        double interval = intervals.Median * unit;
        return ColumnRoles.IsCounter(clock) && !ColumnRoles.IsCalledTime(clock) ? null
            : clock.UnitSeconds is not double stated ? TimeUnits.Giving(step, interval / 3, interval * 100)
            : step * stated >= interval / 3 ? stated
            : null;
    }

    public BeatFile Read()
    {
        List<IntervalRow> rows = ReadRows();
        double[] lost = LostTime.Before(rows, _clockUnit * Math.Pow(10, -_clock?.Decimals ?? 0));

        // Stamps that count from the start of the recording keep their meaning.
        double lead = rows[0].Stamp - rows[0].Seconds;
        _file.Add(_clock is { HoldsStamps: false } && lead is >= 0 and < Stamps.Day ? lead : 0);
        foreach ((IntervalRow row, double lostBefore) in rows.Zip(lost))
        {
            if (lostBefore > 0)
            {
                _file.Break();
                _file.Add(_file.LastSeconds + lostBefore);
            }

            _file.Add(_file.LastSeconds + row.Seconds, row.IsFlagged ? BeatLabel.Doubtful : BeatLabel.Normal);
        }

        if (lost.Count(seconds => seconds > 0) is > 0 and int gaps)
        {
            _file.Note($"Beats are missing in {Printable.Count(gaps, "place")}; no difference is taken across a gap.");
        }

        // Bluetooth straps count in 1/1024 s, which loggers often take for milliseconds.
        double passed = rows[^1].Stamp - rows[0].Stamp, surplus = rows.Skip(1).Sum(row => row.Seconds) - passed;
        bool onlyRises = rows.Zip(rows.Skip(1)).All(pair => pair.Second.Stamp >= pair.First.Stamp);
        if (passed > 0 && onlyRises && surplus > 5 + (0.015 * passed))
        {
            _file.Note($"The intervals add up to {100 * surplus / passed:0.#} % more time than passes in "
                + $"'{_clock!.Name}'; check their unit, and that no row is repeated.");
        }

        return _file;
    }

    // A tachogram that was interpolated, or a display that was logged, has far less variability than the beats had.
    private void RefuseResampled(TextColumn clock)
    {
        double step = SeriesShape.Median(clock.Steps);
        double interval = _column.FirstValues.DefaultIfEmpty().Average() * _unit;
        bool isEven = clock.Steps.Count(other => Math.Abs(other - step) < 0.02 * step) > 0.95 * clock.Steps.Length;
        double? seconds = step * (clock.UnitSeconds ?? TimeUnits.Giving(step, interval / 100, 10 * interval));
        bool fillsEveryRow = _column.FirstValues.Count(value => value > 0) > 0.98 * clock.FirstValues.Length;
        if (ColumnRoles.IsCalledTime(clock) && clock.Steps.Length >= 30 && isEven && fillsEveryRow
            && seconds < 0.95 * Math.Min(interval, _column.Median * _unit))
        {
            throw _file.Bytes.Fault($"'{_column.Name}' has a value every {seconds:G3} s and not one for each beat, so "
                + "HRV cannot be recovered from it; export the beat-to-beat intervals instead.");
        }
    }

    // A title's unit may be wrong, and is believed only if a heart of some size could beat so.
    private double? StatedUnit(InputOptions options)
    {
        double? ofSamples = _column.Decimals == 0 ? 1 / options.RateHz : null;
        double? unit = options.UnitSeconds ?? _column.UnitSeconds ?? ofSamples;
        if (_column.Median * unit is not (> SeriesShape.ShortestInterval / 4 and < 4 * SeriesShape.LongestInterval))
        {
            return null;
        }

        if ((options.UnitSeconds ?? _column.UnitSeconds) is null)
        {
            _file.Note($"The intervals are read as {TimeUnits.NameOf(unit!.Value)}, since --rate is given.");
        }

        return unit;
    }

    private double FittingUnit(InputOptions options)
    {
        string name = $"'{_column.Name}'";
        if (options.UnitSeconds is null && SeriesShape.IntervalUnit(_column.FirstValues) is double unit)
        {
            _file.Note($"{name} is read as intervals in {TimeUnits.NameOf(unit)}; --unit or --signal says otherwise.");
            return unit;
        }

        string inUnit = options.UnitSeconds is double given ? $" in {TimeUnits.NameOf(given)}" : "";
        throw _column.FirstValues is [] ? _file.Bytes.Fault($"{name} holds no numbers.")
            : SeriesShape.IsHeartRate(_column.FirstValues) ? _file.Bytes.Fault(ChannelChooser.IsHeartRate(name))
            : _file.Bytes.Question($"{name} has values around {_column.Median:G4}, which cannot be intervals{inUnit}; "
                + "check --channel and --unit.");
    }

    private List<IntervalRow> ReadRows()
    {
        TextColumn? flag = Array.Find(_table.Columns, other => other.Words is ["blocker"]);
        bool isSparse = _column.FirstValues.Length < 0.6 * _table.Columns.Max(other => other.FirstValues.Length);
        List<IntervalRow> rows = [];
        (string? firstUnread, int unread, bool followsUnread) = (null, 0, false);
        RowReader reader = _table.Rows();
        while (reader.Next() && rows.Count <= Limits.Beats)
        {
            ReadOnlySpan<char> cell = reader[_column.Index];
            double? seconds = reader.ValueOf(_column) * _unit;
            if (seconds > 1e-6 && (_clock is null ? 0 : reader.ValueOf(_clock) * _clockUnit) is double stamp)
            {
                bool isFlagged = flag is not null && reader.ValueOf(flag) == 1;
                rows.Add(new IntervalRow(seconds.Value, stamp, followsUnread, isFlagged));
                followsUnread = false;
            }
            else if (seconds is null && _table.Dialect.EndsAtText)
            {
                break;
            }
            else if (cell.IsEmpty ? !isSparse && !reader.IsAllLabelled : !cell.SequenceEqual(_column.Title))
            {
                // With a clock, a zero may only say that no beat fell in this row; the stamps show what was lost.
                followsUnread |= _clock is null || (seconds != 0 && !cell.IsEmpty);
                firstUnread ??= Printable.Of(cell);
                unread++;
            }
        }

        if (unread > 0)
        {
            _file.Note($"There is no interval in {Printable.Count(unread, "row")}; the first has '{firstUnread}'.");
        }

        reader.NoteIfCutShort(_file.Note);
        return rows.Count > 0 ? rows : throw _file.Bytes.Fault($"'{_column.Name}' holds no intervals.");
    }
}
