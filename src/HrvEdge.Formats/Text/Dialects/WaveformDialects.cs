using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Text.Dialects;

/// <summary>Vendors' text waveforms.</summary>
internal static class WaveformDialects
{
    /// <summary>Its words and decimal mark follow the phone's language, so it is known by its unit and rate.</summary>
    public static Dialect? AppleWatch(FileBytes _, TextSample sample)
    {
        string[] header = [.. sample.Lines.Take(20).Select(line => line.TrimEnd(' ', '\t', ',', ';', '"'))];
        int unit = Array.FindLastIndex(header, line =>
            line.LastIndexOfAny([',', ';', '\t', '"']) is > 0 and int at
            && ChannelNames.VoltsIn(line[(at + 1)..]) == 1e-6);
        double? hertz = header.Take(unit).Where(line => line is [.., char last] && char.IsLetter(last))
            .Select(line => Numbers.FirstIn(line)).LastOrDefault(number => number is > 490 and < 530);
        if (hertz is null || !Numbers.IsNumber(header.ElementAtOrDefault(unit + 1)?.TrimStart('"') ?? ""))
        {
            return null;
        }

        return new Dialect("Apple Watch ECG")
        {
            FirstLine = unit + 1,

            // A spreadsheet pads the samples to the header's two columns.
            Delimiter = sample.Lines[unit + 1].TrimEnd() is [.., ',' or ';'] padded ? padded[^1] : Delimiters.None,
            Titles = _ => ["ECG [µV]"],
            RateHz = hertz,
            StartTime = header
                .Select(line => Stamps.StartOf(line.Split(',')[^1]))
                .LastOrDefault(time => time is not null),
        };
    }

    public static Dialect? BioSppy(FileBytes _, TextSample sample) =>
        sample.Find("# Simple Text Format") != 0 ? null : new Dialect("BioSPPy")
        {
            Titles = sample.ValueOf("Labels") is { } labels
                    ? width =>
                        [
                            .. (width == 1 ? [labels] : labels.Split('\t', ',', ' ')).Select(label =>
                                Printable.Of(label)),
                        ]
                    : null,
            StartTime = Stamps.StartOf(sample.ValueOf("Date")),
        };

    /// <summary>
    /// Each of the E4's signals starts with the time since 1970 and the rate; only the pulse has 64 Hz.
    /// </summary>
    public static Dialect? EmpaticaBvp(FileBytes bytes, TextSample sample)
    {
        string[] head = [.. sample.Lines.Take(2).Select(line => line.Trim(' ', '"'))];
        if (head is not [string first, string second] || IntervalDialects.EmpaticaStart(first) is not { } start
            || !Numbers.IsNumber(second) || Numbers.FirstIn(second) is not (>= 1 and <= 64 and double hertz))
        {
            return null;
        }

        if (hertz != 64)
        {
            throw bytes.Fault($"It is an Empatica signal at {hertz} Hz, and no pulse wave; open BVP.csv or IBI.csv.");
        }

        return new Dialect("Empatica BVP")
        {
            FirstLine = 2,
            Delimiter = Delimiters.None,
            Titles = _ => ["BVP"],
            RateHz = hertz,
            StartTime = start,
        };
    }

    /// <summary>Polar Sensor Logger does not call its optical channels PPG; its other files need no help.</summary>
    public static Dialect? PolarPpg(FileBytes _, TextSample sample) =>
        sample.Find("sensor timestamp") is >= 0 and int header && sample.Find("channel 0") == header
            ? new Dialect("Polar Sensor Logger PPG") { SensorOf = column => column.IsCalled(" channel ") ? "PPG" : "" }
            : null;
}
