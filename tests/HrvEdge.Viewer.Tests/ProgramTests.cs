namespace HrvEdge.Viewer.Tests;

public sealed class ProgramTests
{
    [Theory]
    [InlineData(2, "--brokr", "--brokr")]
    [InlineData(2, "mqtt://host:port", "--broker=http://localhost")]
    [InlineData(2, "not both", "--broker=localhost", "--demo")]
    [InlineData(1, "no display")]
    public async Task A_fault_gets_one_sentence(int exitCode, string cause, params string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Other systems always have a display.");
        using var viewer = ChildProcess.OfProduct("hrvedge-viewer", arguments, ("DISPLAY", null));

        Assert.Equal(exitCode, await viewer.ExitCodeAsync());
        Assert.Contains(cause, Assert.Single(viewer.Error));
    }

    [Theory]
    [InlineData("--help", "hrvedge-viewer --demo")]
    [InlineData("--version", ".")]
    public async Task Help_and_version_need_no_display(string option, string text)
    {
        using var viewer = ChildProcess.OfProduct("hrvedge-viewer", [option], ("DISPLAY", null));

        Assert.Equal(0, await viewer.ExitCodeAsync());
        Assert.Contains(viewer.Output, line => line.Contains(text));
    }
}
