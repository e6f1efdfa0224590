using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>Sorts a table's columns by what their titles and first values say that they hold.</summary>
internal sealed class ColumnRoles
{
    private const string TimeWords = " time times timestamp timestamps t ts date datetime elapsed epoch utc millis micros "
        + "zeit zeitstempel tempo tiempo temps tijd ";

    private const string CounterWords = " index idx seq nseq sequence counter n no nr num number id frame ";
    private const string IntervalWords = " rr rri rrs ibi ibis nn nni pp ppi interval intervals intervall intervalo ";

    public ColumnRoles(TextTable table)
    {
        TextColumn[] columns = Array.FindAll(table.Columns, column => !column.HoldsText);
        Intervals = Array.FindAll(columns, column => NamesIntervals(column.Words) && !column.HoldsStamps && !IsCumulative(column));
        Clocks = [.. columns.Except(Intervals).Where(column => column.HoldsStamps || (columns.Length > 1 && IsClock(column)))];
        Values = [.. columns.Except(Clocks).Where(column => !column.IsCalled(TimeWords) || Intervals.Contains(column))
            .Where(column => column.FirstValues.Length > 0 || IsCardiac(column))];
    }

    /// <summary>Time stamps and counters.</summary>
    public TextColumn[] Clocks { get; }

    /// <summary>The columns that could be a signal, <see cref="Intervals"/> among them.</summary>
    public TextColumn[] Values { get; }

    /// <summary>The columns that are named as intervals.</summary>
    public TextColumn[] Intervals { get; }

    public static ChannelContent ContentOf(TextColumn column) =>
        NamesIntervals(column.Words) ? ChannelContent.Other : ChannelNames.ContentOf(column.Title ?? "");

    public static bool IsCardiac(TextColumn column) => ContentOf(column) is ChannelContent.Ecg or ChannelContent.Ppg;

    public static bool IsKnownName(string title) =>
        ChannelNames.ContentOf(title) != ChannelContent.Unknown || NamesIntervals(ChannelNames.Words(title));

    /// <summary>Whether a clock counts rows, and so says nothing of the rate.</summary>
    public static bool IsCounter(TextColumn clock) => clock.UnitSeconds is null && clock.Decimals == 0
        && clock.Steps.Count(step => step != 1) <= clock.Steps.Length / 8;

    private static bool NamesIntervals(string[] words) =>
        (ChannelNames.AnyIn(words, IntervalWords) || words is ["r", "r", ..])
        && !ChannelNames.AnyIn(words, " breathing resp rpm bpm brpm sampling sample error mean sd ");

    // "RR time" may well be the sum of the intervals so far.
    private static bool IsCumulative(TextColumn column) => column.FirstValues.Length > 20 && column.Rises
        && column.FirstValues[^1] > 10 * column.FirstValues[1];

    // With no name to go by, a few values that happen to rise prove nothing.
    private static bool IsClock(TextColumn column) =>
        !IsCardiac(column) && column.Steps.Length > 0 && (column.Rises || IsCounter(column))
        && (column.IsCalled(TimeWords) || column.IsCalled(CounterWords)
            || column.Steps.Count(step => step > 0) >= Math.Clamp(column.Steps.Length, 2, 8));
}
