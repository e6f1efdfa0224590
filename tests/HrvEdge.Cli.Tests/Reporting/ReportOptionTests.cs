namespace HrvEdge.Cli.Tests.Reporting;

public sealed class ReportOptionTests : IDisposable
{
    private static readonly string Intervals =
        string.Concat(Enumerable.Range(0, 100).Select(i => $"{800 + (i % 7 * 5)}\n"));

    private readonly TempFolder _folder = new();
    private readonly string _input;

    public ReportOptionTests() => _input = _folder.Write("rr.txt", Intervals);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("out.html", "<!DOCTYPE html>")]
    [InlineData("OUT.PDF", "%PDF-")]
    public void The_extension_chooses_the_format_and_the_usual_output_stays(string name, string start)
    {
        var run = CliRun.Of("analyze", _input, "--json", "--report", _folder.PathOf(name));

        Assert.Equal(CliRun.Of("analyze", _input, "--json"), run);
        Assert.StartsWith(start, File.ReadAllText(_folder.PathOf(name)));
    }

    [Fact]
    public void A_report_is_replaced_only_with_force()
    {
        string path = _folder.Write("out.html", "old");

        var refused = CliRun.Of("analyze", _input, "--report", path);
        Assert.Equal((1, "old"), (refused.ExitCode, File.ReadAllText(path)));
        Assert.Contains("--force", refused.Error);
        Assert.Equal(0, CliRun.Of("analyze", _input, "--report", path, "--force").ExitCode);
        Assert.Contains("RMSSD", File.ReadAllText(path));
    }

    [Fact]
    public void An_input_is_never_replaced()
    {
        string path = _folder.Write("rr.html", Intervals);

        Assert.Equal(2, CliRun.Of("analyze", path, "--report", path, "--force").ExitCode);
        Assert.Equal(2, CliRun.Of("compare", _input, path, "--report", path, "--force").ExitCode);
        Assert.Equal(Intervals, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("out.docx", 2, ".html or .pdf", "rr.txt")]
    [InlineData("nowhere/out.pdf", 1, "does not exist", "rr.txt")]
    [InlineData("out.pdf", 1, "There is no file", "missing.txt")]
    [InlineData("out.pdf", 2, "one file", "rr.txt", "rr.txt")]
    public void A_refusal_leaves_no_file(string report, int exitCode, string words, params string[] inputs)
    {
        var run = CliRun.Of(["analyze", .. inputs.Select(_folder.PathOf), "--report", _folder.PathOf(report)]);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(words, run.Error);
        Assert.Equal([_input], Directory.GetFiles(_folder.Root));
    }
}
