using System.Globalization;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Writing;

/// <summary>
/// The text exports. They hold numbers and our own words only, so nothing in them can run in a spreadsheet.
/// </summary>
internal static class TextWriters
{
    /// <summary>
    /// Milliseconds, one to a line. With gaps, Kubios's other layout keeps the time: a column of seconds first.
    /// </summary>
    public static void Intervals(Export export, TextWriter output)
    {
        bool hasGaps = export.Beats.Skip(1).Any(beat => beat.IntervalUs == 0);
        foreach (Beat beat in export.Beats.Where(beat => beat.IntervalUs > 0))
        {
            output.Write(
                hasGaps
                    ? string.Create(
                        CultureInfo.InvariantCulture,
                        $"{beat.TimeUs / 1e6:0.000000}\t{beat.IntervalUs / 1e3:0.000}\n")
                    : string.Create(CultureInfo.InvariantCulture, $"{beat.IntervalUs / 1e3:0.000}\n"));
        }

        if (hasGaps)
        {
            export.Notes.Add("The series has gaps, so each interval is written after its time in seconds.");
        }
    }

    public static void Beats(Export export, TextWriter output)
    {
        var csv = new BeatCsv(output);
        csv.OnSettled(0);
        foreach (Beat beat in export.Beats)
        {
            csv.OnBeat(beat);
        }
    }

    /// <summary>A row for each sample, whose cell is empty in a gap.</summary>
    public static void Waveform(Export export, TextWriter output)
    {
        ChannelInfo channel = export.Channel;
        double scale = export.MillivoltsPerCount ?? 1;
        int baseline = channel.Baseline;

        // Enough places to tell any two counts apart.
        int places = export.MillivoltsPerCount is null
            ? 0
            : (int)Math.Clamp(Math.Ceiling(-Math.Log10(Math.Abs(scale))) + 1, 0, 20);
        string format = $"F{places}";
        output.Write($"time_s,{channel.Kind.Name()}_{(export.MillivoltsPerCount is null ? "counts" : "mv")}\n");
        Span<char> text = stackalloc char[400];
        long index = export.FirstSample;
        foreach (int sample in export.Samples())
        {
            export.SecondsAt(index++).TryFormat(text, out int length, "F6", CultureInfo.InvariantCulture);
            text[length++] = ',';
            if (sample != SampleBlock.NoValue)
            {
                (((double)sample - baseline) * scale).TryFormat(
                    text[length..],
                    out int more,
                    format,
                    CultureInfo.InvariantCulture);
                length += more;
            }

            text[length++] = '\n';
            output.Write(text[..length]);
        }
    }
}
