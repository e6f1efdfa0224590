namespace HrvEdge.Viewer.Tests;

public sealed class ProgramTests
{
    [Theory]
    [InlineData(2, "--brokr", "--brokr")]
    [InlineData(2, "mqtt://host:port", "--broker=http://localhost")]
    [InlineData(1, "no display")]
    public async Task A_fault_gets_one_sentence(int exitCode, string cause, params string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Other systems always have a display.");
        using var viewer = ChildProcess.OfProduct("hrvedge-viewer", arguments, ("DISPLAY", null));

        Assert.Equal(exitCode, await viewer.ExitCodeAsync());
        Assert.Contains(cause, Assert.Single(viewer.Error));
    }
}
