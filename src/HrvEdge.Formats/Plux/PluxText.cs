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
        if (line < 0 || !sample.Lines[line].Contains('{'))
        {
            return sample.Find("OpenSignals Text") == 0 ? throw Damaged() : null;
        }

        try
        {
            // A spreadsheet may have quoted the line.
            string text = sample.Lines[line];
            text = text[text.IndexOf('{')..(text.LastIndexOf('}') + 1)];
            using var header = JsonDocument.Parse(text.StartsWith("{\"\"", StringComparison.Ordinal) ? text.Replace("\"\"", "\"") : text);
            JsonElement[] devices = [.. header.RootElement.EnumerateObject().Select(device => device.Value)
                .OrderBy(device => device.TryGetProperty("position", out JsonElement position) ? position.GetInt32() : 0)];
            List<Column> columns = [];
            foreach (JsonElement device in devices)
            {
                columns.AddRange(ColumnsOf(device, columns.Count));
            }

            return DialectOf("OpenSignals text", _ => [.. columns]) with
            {
                FirstLine = Math.Max(line, sample.Find("EndOfHeader")) + 1,
                RateHz = Numbers.FirstIn(devices[0].GetProperty("sampling rate").ToString()) is > 0 and double hertz ? hertz : null,
                StartTime = Stamps.StartOf($"{Text(devices[0], "date")} {Text(devices[0], "time")}"),
            };
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or KeyNotFoundException
            or FormatException or ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            throw Damaged();
        }

        Exception Damaged() => bytes.Fault("Its OpenSignals header is damaged; delete the lines that start with # and give --rate, --signal and --channel.");
    }

    /// <summary>The format of 2010. What comes before the channels varies, so they are taken from the last columns.</summary>
    public static Dialect? BioPlux(FileBytes bytes, TextSample sample)
    {
        if (sample.Find("bioPlux Text File Format") < 0)
        {
            return null;
        }

        string[] channels = sample.ValueOf("SampledChannels")?.Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries) ?? [];
        int bits = (int)Math.Min(Numbers.FirstIn(sample.ValueOf("SamplingResolution")) ?? 0, 32);
        int end = sample.Find("EndOfHeader");
        return DialectOf("bioPLUX text", width => channels.Length == 0 || channels.Length > width
            ? throw bytes.Fault($"Its header lists {channels.Length} channels, but its rows have {width} columns.")
            :
            [
                .. Enumerable.Repeat(new Column("other", null), width - channels.Length),
                .. channels.Select(number => new Column($"CH{Printable.Of(number)}", "", "bioplux", bits, width > channels.Length ? 0 : -1)),
            ]) with
        {
            FirstLine = end < 0 ? null : end + 1,
            RateHz = Numbers.FirstIn(sample.ValueOf("SamplingFrequency")) is > 0 and double hertz ? hertz : null,
            StartTime = Stamps.StartOf(sample.ValueOf("StartDateTime")),
        };
    }

    private static Dialect DialectOf(string name, Func<int, Column[]> describe)
    {
        Column[] columns = [];
        return new Dialect(name)
        {
            Titles = width => Array.ConvertAll(columns = describe(width), column => column.Name),
            IsChannel = column => columns.ElementAtOrDefault(column.Index)?.Sensor is not null,
            SensorOf = column => columns[column.Index].Sensor!,
            ClockOf = (column, all) => [.. all.Where(other => other.Index == columns[column.Index].Sequence
                && (other.Rises || ColumnRoles.IsCounter(other)))],
            ScaleOf = (column, kind, isWhole) =>
                PluxSensors.Scale(columns[column.Index].Device, kind, columns[column.Index].Bits, isWhole),
        };
    }

    // Sensors, labels and resolutions describe the last of a device's columns.
    private static IEnumerable<Column> ColumnsOf(JsonElement device, int first)
    {
        string[] names = List(device, "column");
        string[] sensors = List(device, "sensor");
        string[] labels = List(device, "label");
        string[] bits = List(device, "resolution");
        string make = Text(device, "device");
        return names.Select((name, i) => (names.Length - i) is var back && back > Math.Max(sensors.Length, labels.Length)
            ? new Column(name, null)
            : new Column(
                back <= labels.Length && labels[^back] is not "" ? labels[^back] : name,
                back <= sensors.Length ? PluxSensors.TypeOf(sensors[^back]) : "",
                make,
                back <= bits.Length && int.TryParse(bits[^back], out int width) ? width : 0,
                names[0] == "nSeq" ? first : -1));
    }

    private static string[] List(JsonElement device, string key) =>
        device.TryGetProperty(key, out JsonElement list) && list.ValueKind == JsonValueKind.Array
            ? [.. list.EnumerateArray().Take(Limits.Channels).Select(item => Printable.Of(item.ToString()))]
            : key == "column" ? throw new KeyNotFoundException() : [];

    private static string Text(JsonElement device, string key) => device.TryGetProperty(key, out JsonElement value) ? value.ToString() : "";

    /// <summary>A channel has a sensor, if only an empty one, and knows the column of its device's sequence number.</summary>
    private sealed record Column(string Name, string? Sensor, string Device = "", int Bits = 0, int Sequence = -1);
}
