using System.Globalization;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>Settles whether a table holds intervals or beat times, and in which column.</summary>
internal sealed class BeatColumns(TextTable table, ColumnRoles roles, InputOptions options)
{
    private bool IsAsked => options.Signal == InputSignal.Rr;

    /// <summary>Null if the table is to be read as a waveform. Names decide first, and then the values.</summary>
    public BeatFile? TryRead(double? statedHertz)
    {
        if (BeatTimeTable.OwnTimes(table) is { } times)
        {
            return BeatTimeTable.Read(table, times, 1, options);
        }

        TextColumn[] open = options.Channel is { } wanted ? Named(wanted.Trim()) : roles.Values;
        if (!IsAsked && open.Any(ColumnRoles.IsCardiac))
        {
            return null;
        }

        if (open.Intersect(roles.Intervals).ToArray() is [TextColumn first, .. var others])
        {
            BeatFile file = new IntervalTable(table, first, roles.Clocks, options).Read();
            if (others.Length > 0)
            {
                file.Note($"'{first.Name}' is used; --channel chooses another column of intervals.");
            }

            return file;
        }

        return TryUnnamed(
            options.Channel is null ? Array.FindAll(open, c => c.Content != ChannelContent.Other || IsPeaks(c)) : open,
            hasRate: (options.RateHz ?? statedHertz) is not null);
    }

    // Beside a waveform, a column of that name marks the beats' rows with 1.
    private static bool IsPeaks(TextColumn column) => column.IsCalled(" peak peaks ") && column.Rises;

    private BeatFile? TryUnnamed(TextColumn[] open, bool hasRate)
    {
        TextColumn[] times = roles.Values is [] ? roles.Clocks : open.Length == 1 ? open : [];
        foreach (TextColumn column in times)
        {
            if (BeatTimeTable.UnitOf(column, options) is double unit)
            {
                return BeatTimeTable.Read(table, column, unit, options);
            }
        }

        TextColumn[] likely = IsAsked && open.Length == 1 ? open : Array.FindAll(open, CouldBeIntervals);
        if (likely is [TextColumn only] && (IsAsked || (!hasRate && (open.Length == 1 || KeepsPace(only)))))
        {
            return new IntervalTable(table, only, roles.Clocks, options).Read();
        }

        string names = string.Join(", ", table.Columns.Where(c => !c.HoldsText).Take(16).Select(c => $"'{c.Name}'"));
        return IsAsked
            ? throw table.Bytes.Question($"It is unclear which column holds the intervals; --channel takes {names}.")
            : null;
    }

    private bool CouldBeIntervals(TextColumn column) =>
        SeriesShape.IntervalUnit(column.FirstValues) >= 1e-3 && !SeriesShape.IsWaveform(column.FirstValues)
        && column.UnitVolts is null && (roles.Clocks.All(ColumnRoles.IsCounter) || KeepsPace(column));

    // Each stamp comes about one interval after the last.
    private bool KeepsPace(TextColumn column) =>
        SeriesShape.IntervalUnit(column.FirstValues) is double unit
        && roles.Clocks.Any(clock =>
            clock.UsualStep
                * IntervalTable.ClockUnit(clock, column, unit)
                / (column.Median * unit)
                is > 0.7
                    and < 1.5);

    private TextColumn[] Named(string wanted) =>
        int.TryParse(wanted, CultureInfo.InvariantCulture, out int number)
            ? (table.HasHeader ? roles.Values : table.Columns).ElementAtOrDefault(number - 1) is { } found
                ? [found]
                : []
            : Array.FindAll(table.Columns, column => ChannelNames.IsCalled(column.Name, wanted));
}
