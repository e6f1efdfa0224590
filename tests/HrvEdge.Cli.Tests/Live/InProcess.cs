namespace HrvEdge.Cli.Tests.Live;

/// <summary>A run blocks its thread, so it gets one of its own and leaves the pool to the network.</summary>
internal static class InProcess
{
    public static Task RunAsync(Action run) => Task.Factory.StartNew(run, TaskCreationOptions.LongRunning);

    public static Task<CliRun> RunAsync(params string[] args) =>
        Task.Factory.StartNew(() => CliRun.Of(args), TaskCreationOptions.LongRunning);
}
