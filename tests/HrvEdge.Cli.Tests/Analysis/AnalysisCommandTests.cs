using System.Globalization;
using System.Text.Json.Nodes;
using HrvEdge.Analysis;
using Microsoft.VisualBasic.FileIO;

namespace HrvEdge.Cli.Tests.Analysis;

public sealed class AnalysisCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Json_has_the_input_the_settings_and_a_value_or_a_reason_for_each_metric()
    {
        JsonNode result = Json(Sine("rr.txt"), "--preset", "medeiros", "--set", "taper=blackman,lf_hz=0.2");

        Assert.Equal(300, (int)result["input"]!["count"]!);
        Assert.Equal("good", (string?)result["quality"]!["state"]);
        JsonNode settings = result["settings"]!;
        Assert.Equal(
            ("medeiros", "simpson", "blackman", 0.2),
            ((string?)settings["preset"], (string?)settings["integration"], (string?)settings["taper"],
                (double)settings["lf_hz"]!));
        Assert.Equal(1250, (double)result["metrics"]!["lf_ms2"]!, 25.0);
        Assert.Equal(
            result["metrics"]!.AsObject().Where(metric => metric.Value is null).Select(metric => metric.Key),
            result["withheld"]!.AsObject().Select(reason => reason.Key));
    }

    [Fact]
    public void The_summary_gives_units_reasons_and_settings()
    {
        string summary = CliRun.Of("analyze", Sine("rr.txt")).Output;

        Assert.Matches(@"LF power +12\d\d ms²", summary);
        Assert.Contains("SDANN, SDNN index withheld: needs 10 min of recording.", summary);
        Assert.Contains("correct=exclude", summary);
    }

    [Fact]
    public void Seconds_and_milliseconds_give_the_same_result()
    {
        JsonNode seconds = Json(Sine("s.txt", scale: 0.001));

        Assert.True(JsonNode.DeepEquals(Json(Sine("ms.txt"))["metrics"], seconds["metrics"]));
        Assert.Contains("seconds", seconds["input"]!["notes"]!.ToJsonString());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(11)]
    public void A_few_intervals_give_a_heart_rate_and_reasons(int count)
    {
        JsonNode result =
            Json(_folder.Write("rr.txt", string.Concat(Enumerable.Repeat("800\n", count))), "--signal", "rr");

        Assert.Equal(75, (double)result["metrics"]!["mean_hr_bpm"]!);
        Assert.Equal("needs 2 min of recording", (string?)result["withheld"]!["dfa_alpha1"]);
    }

    [Fact]
    public void A_window_and_the_same_span_agree_and_show_the_ectopic_beat()
    {
        // The labels have an atrial premature beat at 185.53 s.
        string record = TestData.PathOf("mitdb/100.hea");

        Dictionary<string, string> window =
            Rows(CliRun.Of("windows", record, "--from", "170", "--to", "250").Output).Single();
        JsonNode span = Json(record, "--from", "3m", "--to", "4m");

        Assert.Equal(("180", "240"), (window["start_s"], window["end_s"]));
        Assert.NotEmpty(window["rmssd_ms"]);
        Assert.All(MetricTable.All,
            metric => Assert.Equal(span["metrics"]![metric.Key]?.ToJsonString() ?? "", window[metric.Key]));
        Assert.Contains(span["corrections"]!.AsArray(), change => Math.Abs((double)change!["time_s"]! - 185.53) < 0.05);
    }

    [Fact]
    public void Windows_step_from_the_start_and_carry_reasons_and_settings()
    {
        List<Dictionary<string, string>> rows =
            Rows(CliRun.Of("windows", Sine("rr.txt"), "--window", "1m", "--step", "100", "--correct", "spline").Output);

        Assert.Equal(["0", "100", "200"], rows.Select(row => row["start_s"]));
        Assert.Equal(("", "good", "preset=default correct=spline"),
            (rows[0]["lf_ms2"], rows[0]["quality"], rows[0]["settings"]));
        Assert.Matches("lf_ms2[^:]*: needs 2 min", rows[0]["reasons"]);
    }

    [Fact]
    public void A_window_longer_than_the_file_says_so()
    {
        var run = CliRun.Of("windows", Sine("rr.txt"), "--window", "10m");

        Assert.Equal(0, run.ExitCode);
        Assert.Empty(Rows(run.Output));
        Assert.Matches("A window needs 10 min, and there is only [45] min", run.Error);
    }

    [Fact]
    public void Several_files_give_a_row_each_and_a_bad_one_is_named()
    {
        string[] files =
            [Sine("a, \"b\".txt"), _folder.Write("empty.txt", ""), _folder.PathOf("absent.txt"), Sine("c.txt")];

        var run = CliRun.Of(["analyze", .. files]);

        Assert.Equal(1, run.ExitCode);
        Assert.Equal([files[0], files[3]], Rows(run.Output).Select(row => row["file"]));
        Assert.Contains("empty.txt", run.Error);
        Assert.Contains("absent.txt", run.Error);
    }

    [Theory]
    [InlineData("analyze --preset kubois", "use one of default, kubios")]
    [InlineData("analyze --correct all", "none, exclude, replace, spline or lipponen-tarvainen, not 'all'")]
    [InlineData("analyze --set spectrum", "KEY=VALUE")]
    [InlineData("analyze --set order=3", "There is no setting 'order'")]
    [InlineData("analyze --set ar_order=2.5", "a whole number from 2 to 100")]
    [InlineData("analyze --set hf_hz=NaN", "a number from")]
    [InlineData("analyze --set lf_hz=0.5", "must rise in that order")]
    [InlineData("analyze --json --csv", "not both")]
    [InlineData("windows --window 0", "from 1 s to 24 h")]
    [InlineData("windows --step soon", "--step takes a duration")]
    public void Wrong_usage_gets_one_sentence(string arguments, string message)
    {
        var run = CliRun.Of([.. arguments.Split(' '), Sine("rr.txt")]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    private static JsonNode Json(params string[] arguments)
    {
        var run = CliRun.Of(["analyze", "--json", .. arguments]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonNode.Parse(run.Output)!;
    }

    private static List<Dictionary<string, string>> Rows(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","] };
        string[] header = parser.ReadFields()!;
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(header.Length, fields.Length);
            rows.Add(header.Zip(fields).ToDictionary());
        }

        return rows;
    }

    /// <summary>Five minutes of RR = 1000 + 50·sin(2π·0.1·t).</summary>
    private string Sine(string name, double scale = 1) => _folder.Write(name, string.Join('\n', Enumerable.Range(0, 300)
        .Select(j => (Math.Round(1000 + (50 * Math.Sin(2 * Math.PI * 0.1 * j))) * scale)
            .ToString("0.###", CultureInfo.InvariantCulture))));
}
