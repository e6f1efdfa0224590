using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Cli.Analysis;
using HrvEdge.Cli.Compare;
using HrvEdge.Cli.Files;
using HrvEdge.Cli.Live;

namespace HrvEdge.Cli;

/// <summary>Lists the commands, and turns every fault that a user can mend into one sentence and an exit code.</summary>
internal static class CommandLine
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int WrongUsage = 2;

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            try
            {
                return Invoke(args, terminal);
            }
            finally
            {
                terminal.Output.Flush();
            }
        }
        catch (Exception fault) when (fault is HrvEdgeException or IOException or UnauthorizedAccessException)
        {
            terminal.Note(fault.Message);
            return fault is UsageException ? WrongUsage : Failure;
        }
    }

    private static int Invoke(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Heart rate variability from ECG, PPG or intervals: right, or withheld with a reason.")
        {
            RunCommand.Create(terminal),
            BeatsCommand.Create(terminal),
            WindowsCommand.Create(terminal),
            AnalyzeCommand.Create(terminal),
            CompareCommand.Create(terminal),
            ScoreCommand.Create(terminal),
            ExportCommand.Create(terminal),
        };

        // Response files are off, so that a file name may start with @.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 || UsageMessage.UnknownOption(parsed) is not null)
        {
            throw new UsageException(UsageMessage.For(parsed));
        }

        return parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        });
    }
}
