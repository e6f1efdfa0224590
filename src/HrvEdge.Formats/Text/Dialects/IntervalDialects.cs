using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text.Dialects;

/// <summary>
/// Vendors' interval files. Those of Elite HRV, HRV Logger and Polar Sensor Logger are ordinary tables.
/// </summary>
internal static class IntervalDialects
{
    /// <summary>The start time and "IBI", then rows of a beat's time and the interval that it ends.</summary>
    public static Dialect? EmpaticaIbi(FileBytes _, TextSample sample)
    {
        int header = sample.Find("IBI");
        string first = header < 0 ? "" : sample.Lines[header];
        string before = first[..Math.Max(0, first.IndexOf("IBI", StringComparison.OrdinalIgnoreCase))];
        return EmpaticaStart(before.Trim(' ', '\t', ',', ';', '"')) is { } start && header < 4
            ? new Dialect("Empatica IBI")
            {
                FirstLine = header + 1,
                Titles = _ => ["time [s]", "IBI [s]"],
                StartTime = start,
            }
            : null;
    }

    /// <summary>
    /// Sections as in an INI file. An interval of 238 means that [HRData] holds beats, and not heart rate.
    /// </summary>
    public static Dialect? PolarHrm(FileBytes bytes, TextSample sample)
    {
        if (sample.Find("[Params]") is < 0 or > 4)
        {
            return null;
        }

        int data = sample.Find("[HRData]");
        if (data < 0)
        {
            throw bytes.Fault("This Polar file has no [HRData] section, so it holds no beats.");
        }

        if (Numbers.FirstIn(sample.ValueOf("Interval")) is not (null or 238))
        {
            throw bytes.Fault(ChannelChooser.IsHeartRate("This Polar file"));
        }

        return new Dialect("Polar HRM")
        {
            FirstLine = data + 1,
            Delimiter = '\t',
            Titles = _ => ["RR [ms]"],
            EndsAtText = true,
            StartTime = sample.ValueOf("Date") is { Length: 8 } date
                ? Stamps.StartOf($"{date[..4]}-{date[4..6]}-{date[6..]} {sample.ValueOf("StartTime")}")
                : null,
        };
    }

    /// <summary>Seconds since 1970, or a date in newer exports.</summary>
    public static DateTime? EmpaticaStart(string text) =>
        Numbers.TryParse(text, default, out double seconds, out _) && seconds is > 1e9 and < 4e9
            ? DateTime.UnixEpoch.AddSeconds(seconds)
            : Stamps.StartOf(text);
}
