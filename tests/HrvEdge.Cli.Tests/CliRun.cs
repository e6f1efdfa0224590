namespace HrvEdge.Cli.Tests;

/// <summary>What one in-process call of the command line gave.</summary>
internal sealed record CliRun(int ExitCode, string Output, string Error)
{
    public static CliRun Of(params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };

        // A run never records to the user's own folder.
        using TempFolder? folder = args is ["run", ..] && !args.Contains("--data-dir") ? new TempFolder() : null;
        args = folder is null ? args : ["run", "--data-dir", folder.Root, .. args[1..]];
        int exitCode = CommandLine.Run(args, new Terminal(output, error));
        return new CliRun(exitCode, output.ToString(), error.ToString());
    }
}
