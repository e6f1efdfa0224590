using System.Globalization;
using System.Text.Json;

namespace HrvEdge.Cli.Tests.Files;

public sealed class FileCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<int> RealFiles => [.. Enumerable.Range(0, 27)];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Beats_are_csv_to_the_microsecond_and_notes_go_to_standard_error()
    {
        CliRun run = CliRun.Of("beats", _folder.Write("rr.txt", "800.004\n810\n"));

        Assert.Equal(0, run.ExitCode);
        Assert.Matches(
            @"^time_s,rr_ms,label,reason,nn\n0\.000000,,\w+,\w*,0\n"
                + @"0\.800004,800\.004,\w+,\w*,[01]\n1\.610004,810\.000,.*\n$",
            run.Output);
        Assert.Contains("milliseconds", run.Error);
    }

    [Fact]
    public void A_span_of_a_waveform_has_the_rows_of_the_whole_file()
    {
        string record = TestData.PathOf("capnobase/0009.hea");

        string[] span = Rows(CliRun.Of("beats", record, "--from", "1m", "--to", "90"));

        Assert.NotEmpty(span);
        Assert.Equal(Rows(CliRun.Of("beats", record)).Where(row => Cell(row, 0) is >= 60 and < 90), span);
    }

    [Fact]
    public void No_beats_come_with_the_reason()
    {
        string flat = _folder.Write("flat.txt", string.Concat(Enumerable.Repeat("-1.5\n", 5000)));

        CliRun run = CliRun.Of("beats", flat, "--rate", "250", "--signal", "ecg");

        Assert.Equal((0, "time_s,rr_ms,label,reason,nn\n"), (run.ExitCode, run.Output));
        Assert.Contains("No beats were found", run.Error);
    }

    [Theory]
    [InlineData("--signal eeg", "--signal takes")]
    [InlineData("--rate fast", "--rate takes")]
    [InlineData("--rate 0", "--rate takes")]
    [InlineData("--unit days", "--unit takes")]
    [InlineData("--subsample 0", "--subsample takes")]
    [InlineData("--from 5 --to 5", "--to takes")]
    [InlineData("--from 1h", "earlier --from")]
    [InlineData("--unit s", "cannot be intervals")]
    [InlineData("--signal ecg", "--rate")]
    [InlineData("--signal ecg --rate 5", "impossible")]
    public void Wrong_usage_gets_one_sentence_and_no_output(string options, string cause)
    {
        CliRun run = CliRun.Of(["beats", _folder.Write("rr.txt", "800\n810\n790\n"), .. options.Split(' ')]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    [Theory]
    [InlineData(null, "no file")]
    [InlineData("", "empty")]
    [InlineData("PK\u0003\u0004", "zip")]
    [InlineData("Dear reader,\n", "no rows of numbers")]
    public void A_file_that_cannot_be_read_fails_with_the_cause(string? content, string cause)
    {
        CliRun run = CliRun.Of("beats", content is null ? _folder.PathOf("absent") : _folder.Write("file", content));

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void Export_writes_intervals_to_standard_output_and_replaces_only_with_force()
    {
        string source = _folder.Write("seconds.txt", "0.8\n0.81\n");
        string target = _folder.Write("kubios.txt", "");

        Assert.Equal("800.000\n810.000\n", CliRun.Of("export", source, "-", "--format", "rr").Output);
        Assert.Equal(1, CliRun.Of("export", source, target).ExitCode);
        Assert.Equal(0, CliRun.Of("export", source, target, "--force").ExitCode);
        Assert.Equal("800.000\n810.000\n", File.ReadAllText(target));
    }

    [Fact]
    public void Score_pools_records_and_goes_on_past_a_bad_one()
    {
        CliRun run = CliRun.Of(
            "score",
            TestData.PathOf("mitdb/100.atr"),
            _folder.PathOf("absent.hea"),
            TestData.PathOf("mitdb/207.atr"),
            "--json");

        // PhysioNet counts 2273 and 1860 beats, the flutter waves of 207 aside.
        JsonElement pooled = JsonElement.Parse(run.Output).GetProperty("pooled");
        Assert.Equal((4133, 100), (pooled.GetProperty("beats").GetInt32(), pooled.GetProperty("f1_pct").GetDouble()));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("absent.hea", run.Error);
    }

    [Fact]
    public void Score_takes_other_annotations_for_a_pulse()
    {
        CliRun run = CliRun.Of(
            "score",
            TestData.PathOf("capnobase/0009.hea"),
            "--signal",
            "ppg",
            "--annotations",
            "ppg");

        string[] pooled = Rows(run)[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal("Pooled", pooled[0]);
        Assert.InRange(Cell(pooled[7], 0), 99, 100);
    }

    [Theory]
    [MemberData(nameof(RealFiles))]
    public void Users_files_give_their_count_and_rate(int index)
    {
        JsonElement expected = JsonElement.Parse(File.ReadAllText(TestData.PathOf("files/expected.json")))[index];
        string[] options = [.. expected.GetProperty("options").GetString()!.Split('\'')
            .SelectMany((part, i) => i % 2 == 1 ? [part] : part.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

        CliRun run = CliRun.Of([
            "analyze",
            TestData.PathOf($"files/{expected.GetProperty("file")}"),
            .. options,
            "--json",
        ]);

        JsonElement input = JsonElement.Parse(run.Output).GetProperty("input");
        Assert.Equal(expected.GetProperty("count").GetInt64(), input.GetProperty("count").GetInt64());
        if (expected.GetProperty("rate_hz") is { ValueKind: JsonValueKind.Number } rate)
        {
            Assert.Equal(1, input.GetProperty("rate_hz").GetDouble() / rate.GetDouble(), 0.005);
        }
    }

    private static string[] Rows(CliRun run) => run.Output.TrimEnd().Split('\n')[1..];

    private static double Cell(string row, int column) =>
        double.Parse(row.Split(',')[column], CultureInfo.InvariantCulture);
}
