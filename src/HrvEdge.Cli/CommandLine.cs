using System.CommandLine;
using HrvEdge.Analysis;

namespace HrvEdge.Cli;

/// <summary>Lists the commands, and turns every fault that a user can mend into one sentence and an exit code.</summary>
internal static partial class CommandLine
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
        var root = new RootCommand("Heart rate variability from ECG, PPG or intervals: right, or withheld with a reason.");
        AddLiveCommands(root, terminal);
        AddFileCommands(root, terminal);
        AddAnalysisCommands(root, terminal);
        root.Subcommands.Add(Compare.CompareCommand.Create(terminal));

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

    static partial void AddLiveCommands(RootCommand root, Terminal terminal);

    static partial void AddFileCommands(RootCommand root, Terminal terminal);

    static partial void AddAnalysisCommands(RootCommand root, Terminal terminal);
}
