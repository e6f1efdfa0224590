using System.Text;
using HrvEdge.Analysis;

namespace HrvEdge.Formats.Tests;

/// <summary>However a table was saved, it reads as the clean one does.</summary>
public sealed class TextLayoutTests
{
    private static readonly string Clean =
        "time_s,ECG (µV)\n" + string.Concat(Made.Rows((i, v) => $"{i / 250.0:F3},{v / 8.0}\n"));

    private static readonly Dictionary<string, Func<string, byte[]>> Ways = new()
    {
        ["clean"] = Utf8,
        ["byte-order mark"] = text => Utf8("\uFEFF" + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes("\uFEFF" + text),
        ["UTF-16 big-endian, unmarked"] = Encoding.BigEndianUnicode.GetBytes,
        ["UTF-32"] = text => Encoding.UTF32.GetBytes("\uFEFF" + text),
        ["Latin-1"] = Encoding.Latin1.GetBytes,
        ["CR LF"] = text => Utf8(text.Replace("\n", "\r\n")),
        ["CR"] = text => Utf8(text.Replace('\n', '\r')),
        ["no last line end"] = text => Utf8(text.TrimEnd()),
        ["semicolons and decimal commas"] = text => Utf8(text.Replace(',', ';').Replace('.', ',')),
        ["quoted decimal commas"] = text =>
            Utf8("\"" + text.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"").Replace('.', ',') + "\""),
        ["tabs"] = text => Utf8(text.Replace(',', '\t')),
        ["aligned with blanks"] = text => Utf8(text.Replace(",", "    ").Replace("\n", "\n  ")),
        ["upper case"] = text => Utf8(text.Replace("time_s", "TIME_S").Replace("µV", "UV")),
        ["title rows"] = text => Utf8("Resting study,\n2024,\n,\n" + text),
        ["blank rows"] = text => Utf8(text.Replace("0\n", "0\n\n").Replace("5\n", "5\n,\n")),
        ["units under the names"] = text =>
            Utf8(text.Replace("time_s,ECG (µV)", "'Elapsed time','ECG'\n'seconds','uV'")),
        ["header in a comment"] = text => Utf8("# made by hand: today\n# " + text),
        ["empty last column"] = text => Utf8(text.Replace("\n", ",\n")),
        ["zeros after a power cut"] = text => Utf8(text + new string('\0', 500)),
    };

    public static TheoryData<string> WayNames => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(WayNames))]
    public void A_waveform_reads_the_same(string way)
    {
        Opened read = Opened.FromBytes(Ways[way](Clean));

        Assert.Equal(250, read.Summary.RateHz);
        Assert.Equal(Made.Ecg.Select(v => v / 8000.0), read.Values, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData("812\n790\n1012\n995")]
    [InlineData("0.812\n0.790\n1.012\n0.995")]
    [InlineData("0,812\n0,79\n1,012\n0,995")]
    [InlineData("RR\n812\n790\n\"1,012\"\n995")]
    [InlineData("812\n790\n1,012\n995")]
    [InlineData("n;RR\n1;812\n2;790\n3;1.012\n4;995")]
    [InlineData("n;RR\n1;812,0\n2;790,0\n3;1.012,0\n4;995,0")]
    [InlineData("8.12e2\n7.9E+02\n1.012e3\n9.95e2")]
    [InlineData("RR\n----\n812 ms\n790 ms\n1012 ms\n995 ms")]
    [InlineData("time\n0.5\n1.312\n2.102\n3.114\n4.109")]
    [InlineData("812, 790, 1012, 995")]
    [InlineData("[812,790,1012,995]")]
    [InlineData("RR intervals\n812 790 1012 995\n")]
    [InlineData("0.812 0.812\n1.602 0.790\n2.614 1.012\n3.609 0.995")]
    [InlineData(
        "time,rri\n26/06/2018 23:59:58,812\n26/06/2018 23:59:59,790\n27/06/2018 00:00:00,1012\n27/06/2018 00:00:01,995"
    )]
    [InlineData("0.5\n1.312\n2.102\n3.114\n4.109")]
    [InlineData(
        "23:59:58.500\n23:59:59.312\n00:00:00.102\n00:00:01.114\n00:00:02.109"
    )]
    public void Intervals_read_the_same(string text) =>
        Assert.Equal([0, 812, 790, 1012, 995], Opened.FromText(text).Intervals);

    [Theory]
    [InlineData(",")]
    [InlineData(" ")]
    [InlineData("; ")]
    public void Values_may_all_stand_on_one_line_of_any_length(string between)
    {
        int[] samples = [.. Enumerable.Repeat(Made.Ecg, between == "," ? 200 : 2).SelectMany(ecg => ecg)];

        Assert.Equal(
            samples.Select(v => (double)v),
            Opened.FromText(string.Join(between, samples), Opened.Ecg250).Values);
    }

    [Theory]
    [InlineData("ECG:{0},PPG:{1}")]
    [InlineData("red={1}, ecg={0}, HR=66")]
    [InlineData("PPG: {1}  ECG: {0}")]
    [InlineData("ECG:{0}\nPPG:{1}")]
    [InlineData("10:00:00.000 -> ECG:{0} PPG:{1}")]
    public void A_serial_log_names_its_values(string row)
    {
        IEnumerable<string> rows = Made.Rows((i, v) => string.Format(null, row, v, Made.Ppg[i]));

        Opened read = Opened.FromLines(["ets Jun  8 2016 00:22:57", "Sensor ready", .. rows], Opened.Ecg250);

        Assert.Equal(Made.EcgValues, read.Values);
    }

    [Fact]
    public void A_serial_log_keeps_time_through_leads_off_and_other_messages()
    {
        Opened read = Opened.FromLines(
            Made.Rows((i, v) => i is 700 or 701 ? "!" : i % 250 == 100 ? $"{v}\nBPM: 66" : $"{v}"), Opened.Ecg250);

        Assert.Equal([700, 701], read.GapsAt);
        Assert.Equal(Made.EcgValues[702..], read.Values[702..]);
    }

    [Theory]
    [InlineData(0, "1,", "4096 columns")]
    [InlineData(1, "x", "characters")]
    [InlineData(2, "words\n", "lines of header")]
    public void Input_past_a_limit_is_refused(int kind, string piece, string limit)
    {
        string many = string.Concat(Enumerable.Repeat(piece, kind == 1 ? 3_000_000 : 20_000));
        string text = kind == 0 ? $"{many}\n{many}\n{many}\n" : $"{many}\n812\n790\n";

        Assert.Contains(limit, Assert.Throws<HrvEdgeException>(() => Opened.FromText(text)).Message);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
