using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>Sorts a table's columns by what their titles and first values say that they hold.</summary>
internal sealed class ColumnRoles
{
    private const string TimeWords =
        " time times timestamp timestamps t ts date datetime elapsed epoch utc millis micros "
        + "zeit zeitstempel tempo tiempo temps tijd ";

    private const string CounterWords =
        " index idx seq nseq sequence counter sample samples n no nr num number id frame ";

    public ColumnRoles(TextTable table)
    {
        TextColumn[] columns = Array.FindAll(table.Columns, column => !column.HoldsText);
        if (Array.Find(columns, RunsBackwards) is { } backwards)
        {
            throw table.Bytes.Fault($"'{backwards.Name}' runs backwards; sort the rows so that the oldest is first.");
        }

        Intervals = Array.FindAll(table.Columns, HoldsIntervals);
        Clocks = [.. columns.Except(Intervals).Where(column => IsClock(column, isAlone: columns.Length == 1))];

        // A channel may be empty at first; a time column that does not rise is still no channel.
        Values = [.. table.Columns.Except(Clocks).Where(column => Intervals.Contains(column)
            || (!column.HoldsText && IsCardiac(column))
            || (column.FirstValues.Length > 0 && !column.IsCalled(TimeWords)))];
    }

    /// <summary>Time stamps and counters.</summary>
    public TextColumn[] Clocks { get; }

    /// <summary>The columns that could be a signal, <see cref="Intervals"/> among them.</summary>
    public TextColumn[] Values { get; }

    /// <summary>The columns that are named as intervals.</summary>
    public TextColumn[] Intervals { get; }

    public static bool IsCardiac(TextColumn column) => column.Content is ChannelContent.Ecg or ChannelContent.Ppg;

    public static bool IsKnownName(string title) =>
        ChannelNames.Words(title) is { Length: <= 4 } words
        && (ChannelNames.AnyIn(words, TimeWords) || ChannelNames.ContentOf(title) != ChannelContent.Unknown);

    /// <summary>
    /// Whether a clock counts rows, and so says nothing of the rate. Milliseconds at just under 1000 Hz nearly do, but
    /// often step by two.
    /// </summary>
    public static bool IsCounter(TextColumn clock) =>
        clock.UnitSeconds is null
        && clock.Decimals == 0
        && clock.Steps.Count(step => step != 1) <= clock.Steps.Length / 8
        && (clock.IsCalled(CounterWords) || clock.Steps.Count(step => step == 2) <= 1 + (clock.Steps.Length / 200));

    /// <summary>Whether its title calls it a time, so that even steps of 1 are no mere count of rows.</summary>
    public static bool IsCalledTime(TextColumn column) => column.HoldsStamps || column.IsCalled(" time timestamp ");

    private static bool RunsBackwards(TextColumn column) =>
        IsCalledTime(column) && column.Steps.Count(step => step < 0) > 10 + (20 * column.Steps.Count(step => step > 0));

    // "RR time" may well be the sum of the intervals so far, and an "NN" of only 0 and 1 is a flag.
    private static bool HoldsIntervals(TextColumn column) =>
        ChannelNames.NamesIntervals(column.Words) && !column.HoldsStamps
        && !(column.FirstValues.Contains(0) && column.Decimals == 0 && column.FirstValues.Max() == 1)
        && !(column.FirstValues.Length > 20 && column.Rises && column.FirstValues[^1] > 10 * column.FirstValues[1]);

    // With no name to go by, a few values that happen to rise prove nothing.
    private static bool IsClock(TextColumn column, bool isAlone)
    {
        bool advances = column.Steps.Length > 0 && (column.Rises || IsCounter(column));
        bool risesOften = column.Steps.Count(step => step > 0) >= Math.Clamp(column.Steps.Length, 2, 8);
        bool isLikely = column.IsCalled(TimeWords) || (!isAlone && (column.IsCalled(CounterWords) || risesOften));
        return column.HoldsStamps || (advances && isLikely);
    }
}
