using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Text.Tables;

namespace HrvEdge.Formats.Text;

/// <summary>
/// Reads a column of beat times, with the labels and gaps that <c>hrvedge beats</c> writes beside it.
/// </summary>
internal static class BeatTimeTable
{
    /// <summary>The column of times, if the table has those of <c>hrvedge beats</c> in any order.</summary>
    public static TextColumn? OwnTimes(TextTable table) =>
        IndexOf(table, "time", "s") is >= 0 and int times && table.Columns[times].FirstValues.Length > 0
        && IndexOf(table, "rr", "ms") >= 0 && IndexOf(table, "label") >= 0
            ? table.Columns[times]
            : null;

    /// <summary>The unit in which the column's steps could be intervals; null if it holds no beat times.</summary>
    public static double? UnitOf(TextColumn column, InputOptions options)
    {
        if (!column.Rises || ColumnRoles.IsCounter(column))
        {
            return null;
        }

        double? ofSamples = column.Decimals == 0 ? 1 / options.RateHz : null;
        double? stated = column.HoldsStamps ? 1 : options.UnitSeconds ?? column.UnitSeconds ?? ofSamples;
        double? step = SeriesShape.Median(column.Steps) * stated;
        return stated is null ? SeriesShape.IntervalUnit(column.Steps)
            : step is >= SeriesShape.ShortestInterval and <= SeriesShape.LongestInterval ? stated
            : null;
    }

    public static BeatFile Read(TextTable table, TextColumn column, double unit, InputOptions options)
    {
        BeatFile file = table.NewBeatFile("beat times");
        if (column.HoldsStamps)
        {
            file.Note($"Each time in '{column.Name}' is read as a beat.");
        }
        else if ((options.UnitSeconds ?? column.UnitSeconds) is null)
        {
            // Only a clock that counts from 1970 gets so far.
            if (column.Decimals == 0 && options.RateHz is null && column.FirstValues[0] * unit < Limits.Seconds)
            {
                throw table.Bytes.Question("It holds beat times as whole numbers; give --unit ms if they are "
                    + "milliseconds, or --rate if they count samples.");
            }

            file.Note($"'{column.Name}' is read as beat times in {TimeUnits.NameOf(unit)}; --unit says otherwise.");
        }

        bool isOwn = OwnTimes(table) is not null;
        (int intervals, int labels) = (IndexOf(table, "rr", "ms"), IndexOf(table, "label"));
        double first = column.FirstValues[0] * unit;
        double origin = column.HoldsStamps || first is < 0 or > Limits.Seconds ? first : 0;
        RowReader rows = table.Rows();
        while (rows.Next())
        {
            double? seconds = (rows.ValueOf(column) * unit) - origin;
            if (seconds is null || (isOwn && rows[intervals].IsEmpty))
            {
                file.Break();
            }

            if (seconds is not double time)
            {
                file.Note("Rows that hold no time count as gaps.");
                continue;
            }

            bool isPastMidnight = column.HoldsStamps && time < file.LastSeconds - (Stamps.Day / 2);
            origin -= isPastMidnight ? Stamps.Day : 0;
            file.Add(Math.Max(0, time + (isPastMidnight ? Stamps.Day : 0)), LabelOf(isOwn ? rows[labels] : ""));
        }

        return file;
    }

    private static int IndexOf(TextTable table, params string[] words) =>
        Array.FindIndex(table.Columns, column => column.Words.SequenceEqual(words));

    private static BeatLabel LabelOf(ReadOnlySpan<char> text) =>
        text.Equals(BeatLabel.Ectopic.Name(), StringComparison.OrdinalIgnoreCase) ? BeatLabel.Ectopic
        : text.Equals(BeatLabel.Doubtful.Name(), StringComparison.OrdinalIgnoreCase) ? BeatLabel.Doubtful
        : BeatLabel.Normal;
}
