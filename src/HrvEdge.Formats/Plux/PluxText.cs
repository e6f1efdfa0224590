using System.Text.Json;
using HrvEdge.Formats.Text;
using HrvEdge.Formats.Text.Dialects;
using HrvEdge.Formats.Text.Tables;

namespace HrvEdge.Formats.Plux;

/// <summary>The text files of PLUX's software.</summary>
internal static class PluxText
{
    /// <summary>A line of JSON describes each device, and the devices' columns follow each other.</summary>
    public static Dialect? OpenSignals(FileBytes bytes, TextSample sample)
    {
        int line = sample.Find("sampling rate\"");
        if (!(line >= 0 && sample.Lines[line].Contains("\"column\"")) && sample.Find("OpenSignals Text") != 0)
        {
            return null;
        }

        JsonElement[] devices = line < 0 ? [] : DevicesIn(sample.Lines[line]);
        List<Column> columns = [];
        Array.ForEach(devices, device => columns.AddRange(ColumnsOf(device, columns.Count)));
        if (columns.Count == 0)
        {
            throw bytes.Fault("Its OpenSignals header is damaged; delete the lines that start with #, and give --rate, "
                + "--signal and --channel.");
        }

        return DialectOf("OpenSignals text", TextOf(devices[0], "sampling rate"), _ => [.. columns]) with
        {
            FirstLine = Math.Max(line, sample.Find("EndOfHeader")) + 1,
            StartTime = Stamps.StartOf($"{TextOf(devices[0], "date")} {TextOf(devices[0], "time")}"),
        };
    }

    /// <summary>BITalino's software of 2014 and 2015: one flat object, which names each column by its sensor.</summary>
    public static Dialect? EarlyOpenSignals(FileBytes _, TextSample sample)
    {
        int line = sample.Find("\"ColumnLabels\"");
        if (line < 0 || HeaderIn(sample.Lines[line]) is not { } header)
        {
            return null;
        }

        string[] names = ListOf(header, "ColumnLabels");
        int before = names.Length - ListOf(header, "SampledChannels").Length;
        int bits = (int)(Numbers.FirstIn(TextOf(header, "SamplingResolution")) ?? 0);
        Column[] columns =
            [.. names.Select((name, i) => new Column(name, i < before ? null : "", "bitalino", bits, Sequence: 0))];
        return DialectOf("OpenSignals text", TextOf(header, "SamplingFrequency"), _ => columns) with
        {
            FirstLine = Math.Max(line, sample.Find("EndOfHeader")) + 1,
            StartTime = Stamps.StartOf(TextOf(header, "StartDateTime")),
        };
    }

    /// <summary>The format of 2010. What comes before the channels varies, so they are the last columns.</summary>
    public static Dialect? BioPlux(FileBytes bytes, TextSample sample)
    {
        if (sample.Find("bioPlux Text File Format") < 0)
        {
            return null;
        }

        string listed = sample.ValueOf("SampledChannels") ?? "";
        string[] ports = listed.Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries);
        int bits = (int)(Numbers.FirstIn(sample.ValueOf("SamplingResolution")) ?? 0);
        return DialectOf("bioPLUX text", sample.ValueOf("SamplingFrequency"), Describe) with
        {
            FirstLine = sample.Find("EndOfHeader") is >= 0 and int end ? end + 1 : null,
            StartTime = Stamps.StartOf(sample.ValueOf("StartDateTime")),
        };

        Column[] Describe(int width)
        {
            int before = ports.Length > 0 && ports.Length <= width
                ? width - ports.Length
                : throw bytes.Fault($"Its header lists {ports.Length} channels, but its rows have {width} columns.");
            int sequence = before > 0 ? 0 : -1;
            return
            [
                .. Enumerable.Repeat(new Column("other"), before),
                .. ports.Select(port => new Column($"CH{Printable.Of(port)}", "", "bioplux", bits, sequence)),
            ];
        }
    }

    private static Dialect DialectOf(string name, string? rate, Func<int, Column[]> describe)
    {
        Column[] columns = [];
        return new Dialect(name)
        {
            RateHz = Numbers.FirstIn(rate) is > 0 and double hertz ? hertz : null,
            Titles = width => Array.ConvertAll(columns = describe(width), column => column.Name),
            IsChannel = column => columns.ElementAtOrDefault(column.Index)?.Sensor is not null,
            SensorOf = column => columns[column.Index].Sensor!,
            ClockOf = (column, all) => Array.FindAll(all, other =>
                other.Index == columns[column.Index].Sequence && (other.Rises || ColumnRoles.IsCounter(other))),
            ScaleOf = (column, kind, isWhole) =>
                PluxSensors.Scale(columns[column.Index].Device, kind, columns[column.Index].Bits, isWhole),
        };
    }

    private static JsonElement[] DevicesIn(string line) => HeaderIn(line) is { } header
        ? [.. header.EnumerateObject().Select(device => device.Value)
            .OrderBy(device => Numbers.FirstIn(TextOf(device, "position")))]
        : [];

    private static JsonElement? HeaderIn(string line)
    {
        // A spreadsheet may have quoted the line.
        string json = line.Trim('#', ' ', '\t', ',', ';', '"');
        try
        {
            JsonElement header = JsonElement.Parse(json is ['{', '"', '"', ..] ? json.Replace("\"\"", "\"") : json);
            return header.ValueKind == JsonValueKind.Object ? header : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // Sensors, labels and resolutions describe the last of a device's columns.
    private static IEnumerable<Column> ColumnsOf(JsonElement device, int first)
    {
        (string[] names, string[] sensors, string[] labels, string[] bits) =
            (ListOf(device, "column"), ListOf(device, "sensor"), ListOf(device, "label"), ListOf(device, "resolution"));
        foreach ((int i, string name) in names.Index())
        {
            Index back = ^(names.Length - i);
            (string? sensor, string? label) = (sensors.ElementAtOrDefault(back), labels.ElementAtOrDefault(back));
            yield return (sensor ?? label) is null ? new Column(name) : new Column(
                label is null or "" ? name : label,
                PluxSensors.TypeOf(sensor ?? ""),
                TextOf(device, "device"),
                (int)(Numbers.FirstIn(bits.ElementAtOrDefault(back)) ?? 0),
                names[0] == "nSeq" ? first : -1);
        }
    }

    private static string[] ListOf(JsonElement device, string key) =>
        Property(device, key) is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray().Take(Limits.Channels).Select(TextOf)]
            : [];

    private static string TextOf(JsonElement device, string key) =>
        Property(device, key) is { } value ? TextOf(value) : "";

    // Unescaping is left out, since it throws on half a character, and names have no need of it.
    private static string TextOf(JsonElement value) => Printable.Of(value.GetRawText().Trim('"'));

    private static JsonElement? Property(JsonElement device, string key) =>
        device.ValueKind == JsonValueKind.Object && device.TryGetProperty(key, out JsonElement value) ? value : null;

    /// <summary>A channel has a sensor, if only an empty one, and may have a column of sequence numbers.</summary>
    private sealed record Column(
        string Name, string? Sensor = null, string Device = "", int Bits = 0, int Sequence = -1);
}
