using System.Text.Json;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Edits;

namespace HrvEdge.Cli.Tests.Files;

public sealed class SavedEditTests : IDisposable
{
    // As released: this text must stay readable.
    private const string Version1 = """
        {"v": 1, "channels": [{"signal": "rr", "landmarks_s": [0.8, 1.6, 2.4, 80],
          "beats": [{"time_s": 4.01, "action": "delete"}, {"time_s": 4.1, "action": "add", "label": "normal"},
                    {"time_s": 7.95, "action": "label", "label": "ectopic"}, {"time_s": 500, "action": "delete"}],
          "excluded": [{"from_s": 60.1, "to_s": 80.1}]}]}
        """;

    private readonly TempFolder _folder = new();
    private readonly string _file;

    public SavedEditTests()
    {
        _file = _folder.Write("rr.txt", Intervals(800));
        _folder.Write("rr.txt.edits.json", Version1);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Beats_are_listed_as_edited_with_a_note()
    {
        var run = CliRun.Of("beats", _file);

        Assert.Contains("\n4.100000,900.000,normal,,1\n4.800000,700.000,normal,,1\n", run.Output);
        Assert.Contains("\n8.000000,800.000,ectopic,,0\n8.800000,800.000,normal,,0\n", run.Output);
        Assert.Contains("\n60.000000,800.000,normal,,1\n80.800000,,normal,,0\n", run.Output);
        Assert.Contains(
            "1 beat added, 2 deleted, 1 relabelled, 1 span excluded (1 of them without effect); --ignore-edits",
            run.Error);
    }

    [Theory]
    [InlineData("beats")]
    [InlineData("windows")]
    [InlineData("analyze", "--csv")]
    [InlineData("export", "-", "--format", "rr")]
    [InlineData("compare", "FILE", "--json")]
    public void Every_command_applies_them_unless_told_not_to(string command, params string[] rest)
    {
        string[] arguments = [command, _file, .. rest.Select(argument => argument.Replace("FILE", _file))];
        (CliRun edited, CliRun ignored) = (CliRun.Of(arguments), CliRun.Of([.. arguments, "--ignore-edits"]));
        File.Delete(_file + EditFile.Suffix);

        Assert.Equal(CliRun.Of(arguments), ignored);
        Assert.Equal((0, 0), (edited.ExitCode, ignored.ExitCode));
        Assert.NotEqual(ignored.Output, edited.Output);
    }

    [Fact]
    public void They_are_kept_off_a_file_that_was_replaced()
    {
        _folder.Write("rr.txt", Intervals(930));

        var run = CliRun.Of("beats", _file);

        Assert.Equal(CliRun.Of("beats", _file, "--ignore-edits").Output, run.Output);
        Assert.Contains("are not applied", run.Error);
    }

    [Theory]
    [InlineData("\"v\": 1", "\"v\": 2", "reads version 1, not 2")]
    [InlineData("\"delete\"", "\"erase\"", "no action 'erase'")]
    [InlineData("80.1", "50", "must end after it starts")]
    [InlineData("4.01", "-4", "-4 is not a time")]
    [InlineData("\"excluded\": [", "\"excluded\": ", "line 4 is wrong")]
    [InlineData("\"beats\": [", "\"beats\": [null,", "a beat is null")]
    public void A_damaged_file_gets_one_sentence(string sound, string damaged, string cause)
    {
        _folder.Write("rr.txt.edits.json", Version1.Replace(sound, damaged));

        var run = CliRun.Of("beats", _file);

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Equal(0, CliRun.Of("beats", _file, "--ignore-edits").ExitCode);
    }

    [Fact]
    public void They_follow_a_record_by_any_of_its_files_and_under_another_detector()
    {
        string text = _folder.Write(
            "ecg.txt", string.Join('\n', new SimulatedHeart(new HeartOptions()).Samples(SignalKind.Ecg, 250, 60)));
        Assert.Equal(
            0, CliRun.Of("export", text, _folder.PathOf("a.hea"), "--signal", "ecg", "--rate", "250").ExitCode);
        using (var input = BeatInput.Open(_folder.PathOf("a.dat"), new InputOptions()))
        {
            BeatTrack found = input.FindAll(null, null, TestContext.Current.CancellationToken);
            input.EditFile!.Save(BeatEdits.None.Relabel(found, found.Beats[30].TimeUs, BeatLabel.Ectopic), found);
        }

        var run = CliRun.Of("analyze", _folder.PathOf("a"), "--detector", "pan-tompkins", "--from", "10", "--json");

        using var json = JsonDocument.Parse(run.Output);
        Assert.Equal(1, json.RootElement.GetProperty("quality").GetProperty("ectopic_beats").GetInt32());
        Assert.Equal(50 * 250, json.RootElement.GetProperty("input").GetProperty("count").GetInt32());
        Assert.DoesNotContain("edits", CliRun.Of("score", _folder.PathOf("a.hea")).Error);
    }

    private static string Intervals(int ms) => "rr_ms\n" + string.Concat(Enumerable.Repeat($"{ms}\n", 200));
}
