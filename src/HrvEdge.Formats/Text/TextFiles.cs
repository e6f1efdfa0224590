using System.Globalization;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Text.Dialects;
using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text;

/// <summary>Opens a text file, and settles whether it holds a waveform, intervals or beat times.</summary>
internal static class TextFiles
{
    public static InputFile? TryOpen(FileBytes bytes, InputOptions options)
    {
        if (LineReader.EncodingOf(bytes.Head) is null)
        {
            return null;
        }

        TextSample sample = TextSample.Read(bytes);
        Dialect dialect = Dialect.Of(bytes, sample);
        var table = new TextTable(bytes, sample, dialect, mayBeWaveform: options.Kind is not null);
        var roles = new ColumnRoles(table);
        double? statedHertz = dialect.RateHz ?? RateIn(table.Preamble);
        bool isWaveform = options.Kind is not null || dialect.IsChannel is not null;
        return (isWaveform ? null : TryBeats(table, roles, statedHertz, options))
            ?? (InputFile)new TextWaveform(table, roles, statedHertz, options);
    }

    private static BeatFile? TryBeats(TextTable table, ColumnRoles roles, double? statedHertz, InputOptions options)
    {
        bool isAsked = options.Signal == InputSignal.Rr;
        TextColumn? chosen = options.Channel is { } wanted ? Named(table, roles, wanted.Trim()) : null;
        if (table.Columns is [{ Title: "time_s" } times, { Title: "rr_ms" }, { Title: "label" }, ..] && times.FirstValues.Length > 0)
        {
            return BeatTimeTable.Read(table, times, 1, options);
        }

        bool hasWaveform = roles.Values.Any(column => ColumnRoles.ContentOf(column) is ChannelContent.Ecg or ChannelContent.Ppg);
        if (chosen is null ? options.Channel is null && roles.Intervals.Length > 0 && (isAsked || !hasWaveform) : roles.Intervals.Contains(chosen))
        {
            BeatFile file = IntervalTable.Read(table, chosen ?? roles.Intervals[0], roles.Clocks, options);
            if (chosen is null && roles.Intervals.Length > 1)
            {
                file.Note($"'{roles.Intervals[0].Name}' is used; --channel chooses another column of intervals.");
            }

            return file;
        }

        TextColumn[] open = chosen is not null ? [chosen] : options.Channel is not null ? []
            : Array.FindAll(roles.Values, column => isAsked || ColumnRoles.ContentOf(column) != ChannelContent.Other);
        if ((open is [] && options.Channel is null ? roles.Clocks.FirstOrDefault(c => !ColumnRoles.IsCounter(c)) : open is [var one] ? one : null) is { } column
            && BeatTimeTable.UnitOf(column, options) is double unit)
        {
            return BeatTimeTable.Read(table, column, unit, options);
        }

        TextColumn[] likely = Array.FindAll(open, column => isAsked && open.Length == 1 || CouldBeIntervals(column, roles));
        bool statesRate = (options.RateHz ?? statedHertz) is not null;
        if (likely is [TextColumn only] && (isAsked || (!statesRate && !hasWaveform && (open.Length == 1 || KeepsPace(only, roles)))))
        {
            return IntervalTable.Read(table, only, roles.Clocks, options);
        }

        return !isAsked ? null : throw table.Bytes.Question("It does not say which column holds the intervals; choose one with "
            + $"--channel from {string.Join(", ", roles.Values.Take(16).Select(other => $"'{other.Name}'"))}.");
    }

    private static bool CouldBeIntervals(TextColumn column, ColumnRoles roles) =>
        SeriesShape.IntervalUnit(column.FirstValues) >= 1e-3 && !SeriesShape.IsWaveform(column.FirstValues)
        && column.Words.All(word => ChannelNames.VoltsIn(word) is null)
        && (roles.Clocks.All(ColumnRoles.IsCounter) || KeepsPace(column, roles));

    // Each stamp is about one interval after the last.
    private static bool KeepsPace(TextColumn column, ColumnRoles roles) =>
        SeriesShape.IntervalUnit(column.FirstValues) is double unit && roles.Clocks.Any(clock =>
            IntervalTable.ClockUnit(clock, column, unit) is double clockUnit
            && SeriesShape.Median(clock.FirstValues.Zip(clock.FirstValues.Skip(2), (a, b) => b - a)) * clockUnit
                / (2 * SeriesShape.Median(column.FirstValues) * unit) is > 0.7 and < 1.5);

    private static TextColumn? Named(TextTable table, ColumnRoles roles, string wanted) =>
        !int.TryParse(wanted, CultureInfo.InvariantCulture, out int number)
            ? Array.Find(table.Columns, column => column.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? Array.Find(table.Columns, column => column.Name.Split('[', '(')[0].Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase))
            : (table.HasHeader ? roles.Values : table.Columns).ElementAtOrDefault(number - 1);

    // A line such as "Sampling rate: 250 Hz" or "fs=250", and not "Notch filter: 50 Hz".
    private static double? RateIn(string[] preamble) =>
        preamble.Select(line => line.ToLowerInvariant()).Select(line =>
            {
                string[] words = ChannelNames.Words(line);
                bool namesRate = ChannelNames.AnyIn(words, " fs srate sfreq samplerate samplingrate samplingfrequency ")
                    || (ChannelNames.AnyIn(words, " sampling sample ") && ChannelNames.AnyIn(words, " rate frequency freq "));
                int at = Math.Max(line.IndexOf("sampl", StringComparison.Ordinal), Math.Max(0, line.IndexOf("fs", StringComparison.Ordinal)));
                return namesRate ? Numbers.FirstIn(line.AsSpan(at)) * (words.Contains("khz") ? 1000 : 1) : null;
            })
            .FirstOrDefault(hertz => hertz > 0);
}
