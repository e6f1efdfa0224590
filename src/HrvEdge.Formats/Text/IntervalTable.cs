using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>Reads a column of intervals. Time stamps beside it show where rows are not adjacent beats.</summary>
internal static class IntervalTable
{
    public static BeatFile Read(TextTable table, TextColumn column, TextColumn[] clocks, InputOptions options)
    {
        var file = new BeatFile(table.Bytes, table.Dialect.Name ?? "interval list") { StartTime = table.Dialect.StartTime };
        double unit = UnitOf(file, column, options);

        // A count of the time so far may be the mere sum of the intervals, so the clock that is furthest on is used.
        TextColumn? clock = clocks.Where(tried => ClockUnit(tried, column, unit) is not null)
            .MaxBy(tried => tried.HoldsStamps ? double.MaxValue : tried.FirstValues[0] * ClockUnit(tried, column, unit));
        double clockUnit = clock is null ? 0 : ClockUnit(clock, column, unit)!.Value;
        List<IntervalRow> rows = ReadRows(file, table, column, unit, clock, clockUnit);
        double[] lost = LostTime.Before(rows, clock is null ? 0 : clockUnit * Math.Pow(10, -clock.Decimals));

        // Stamps that count from the start of the recording keep their meaning.
        double start = clock is { HoldsStamps: false } && rows[0].Stamp - rows[0].Seconds is >= 0 and < Stamps.Day and double lead ? lead : 0;
        file.Add(start);
        for (int i = 0; i < rows.Count; i++)
        {
            if (lost[i] > 0)
            {
                file.Break();
                file.Add(file.LastSeconds + lost[i]);
            }

            file.Add(file.LastSeconds + rows[i].Seconds, rows[i].IsFlagged ? BeatLabel.Doubtful : BeatLabel.Normal);
        }

        if (lost.Count(seconds => seconds > 0) is > 0 and int gaps)
        {
            file.Note($"Beats are missing in {gaps} place{(gaps == 1 ? "" : "s")}; no difference is taken across a gap.");
        }

        return file;
    }

    /// <summary>The unit in which a clock keeps pace with the intervals; null if it does in none.</summary>
    public static double? ClockUnit(TextColumn clock, TextColumn intervals, double unit)
    {
        double rowsPerInterval = Math.Max(1, (double)clock.FirstValues.Length / Math.Max(1, intervals.FirstValues.Length));
        double step = clock.UsualStep * rowsPerInterval;
        double interval = SeriesShape.Median(intervals.FirstValues) * unit;
        double? stated = clock.UnitSeconds;
        return ColumnRoles.IsCounter(clock) ? null
            : stated is null ? TimeUnits.Giving(step, interval / 3, interval * 100)
            : step * stated >= interval / 3 ? stated : null;
    }

    private static double UnitOf(BeatFile file, TextColumn column, InputOptions options)
    {
        double? fitting = SeriesShape.IntervalUnit(column.FirstValues);
        double? stated = options.UnitSeconds ?? (column.Decimals == 0 && column.UnitSeconds is null ? 1 / options.RateHz : null);
        if ((stated ?? column.UnitSeconds) is double unit
            && SeriesShape.Median(column.FirstValues) * unit is > SeriesShape.ShortestInterval / 4 and < 4 * SeriesShape.LongestInterval)
        {
            if (stated != options.UnitSeconds)
            {
                file.Note($"The intervals are read as {TimeUnits.NameOf(unit)}, since --rate is given.");
            }

            return unit;
        }

        if (stated is null && fitting is double guess)
        {
            file.Note($"'{column.Name}' is read as intervals in {TimeUnits.NameOf(guess)}; --unit or --signal says otherwise.");
            return guess;
        }

        throw column.FirstValues.Length == 0 ? file.Bytes.Fault($"'{column.Name}' holds no numbers.")
            : SeriesShape.IsHeartRate(column.FirstValues) ? file.Bytes.Fault(ChannelChooser.IsHeartRate($"'{column.Name}'"))
            : file.Bytes.Question($"'{column.Name}' has values around {SeriesShape.Median(column.FirstValues):G4}, which cannot be "
                + $"intervals{(stated is double given ? $" in {TimeUnits.NameOf(given)}" : "")}; check --channel and --unit.");
    }

    private static List<IntervalRow> ReadRows(
        BeatFile file, TextTable table, TextColumn column, double unit, TextColumn? clock, double clockUnit)
    {
        TextColumn? flag = Array.Find(table.Columns, other => other.Words is ["blocker"]);
        bool isSparse = column.FirstValues.Length < 0.6 * table.Columns.Max(other => other.FirstValues.Length);
        List<IntervalRow> rows = [];
        (string? FirstBad, int Count, bool IsPending) unread = default;
        RowReader reader = table.Rows();
        while (reader.Next() && rows.Count <= Limits.Beats && !(table.Dialect.EndsAtText && reader.ValueOf(column) is null))
        {
            double stamp = clock is null ? 0 : reader.ValueOf(clock) * clockUnit ?? double.NaN;
            if (reader.ValueOf(column) * unit is > 1e-6 and double seconds && !double.IsNaN(stamp))
            {
                rows.Add(new IntervalRow(seconds, stamp, unread.IsPending && clock is null, flag is not null && reader.ValueOf(flag) == 1));
                unread.IsPending = false;
            }
            else if (!reader[column.Index].IsEmpty || !(isSparse || clock is not null || reader.IsAllLabelled))
            {
                // A header that is repeated on every page stands for no beat.
                bool isHeader = reader[column.Index].SequenceEqual(column.Title);
                unread = isHeader ? unread : (unread.FirstBad ?? Printable.Of(reader[column.Index]), unread.Count + 1, true);
            }
        }

        if (unread.Count > 0)
        {
            file.Note($"{unread.Count} row{(unread.Count == 1 ? " holds" : "s hold")} no interval (the first has '{unread.FirstBad}').");
        }

        reader.NoteIfCutShort(file.Note);
        return rows.Count > 0 ? rows : throw file.Bytes.Fault($"'{column.Name}' holds no intervals.");
    }
}
