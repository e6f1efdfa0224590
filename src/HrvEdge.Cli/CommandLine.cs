using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Cli.Analysis;
using HrvEdge.Cli.Compare;
using HrvEdge.Cli.Doctor;
using HrvEdge.Cli.Files;
using HrvEdge.Cli.Live;
using HrvEdge.Cli.Recordings;
using HrvEdge.Recording.Reading;

namespace HrvEdge.Cli;

/// <summary>
/// Lists the commands, and turns every fault that a user can mend into one sentence and an exit code.
/// </summary>
internal static class CommandLine
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int WrongUsage = 2;

    private static readonly (string Name, Func<Terminal, Command> Create)[] Commands =
    [
        ("run", RunCommand.Create),
        ("doctor", DoctorCommand.Create),
        ("beats", BeatsCommand.Create),
        ("windows", WindowsCommand.Create),
        ("analyze", AnalyzeCommand.Create),
        ("compare", CompareCommand.Create),
        ("score", ScoreCommand.Create),
        ("export", ExportCommand.Create),
        ("recordings", RecordingsCommand.Create),
    ];

    // Response files are off, so that a file name may start with @.
    private static readonly ParserConfiguration Parser = new() { ResponseFileTokenReplacer = null };

    public static int Run(string[] args, Terminal terminal)
    {
        RecordingFile.Register();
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
        ParseResult parsed = ParseAlone(args, terminal) ?? Root(terminal).Parse(args is [] ? ["--help"] : args, Parser);
        if (!IsSound(parsed))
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

    /// <summary>Only help and mistakes need every command, and building them all is a third of the start-up.</summary>
    private static ParseResult? ParseAlone(string[] args, Terminal terminal)
    {
        foreach ((string name, Func<Terminal, Command> create) in Commands)
        {
            if (args.Length > 0 && args[0] == name && !Array.Exists(args, arg => arg is "-h" or "-?" or "/h" or "/?"))
            {
                ParseResult parsed = create(terminal).Parse(args, Parser);
                return IsSound(parsed) ? parsed : null;
            }
        }

        return null;
    }

    public static RootCommand Root(Terminal terminal)
    {
        var root =
            new RootCommand("Heart rate variability from ECG, PPG or intervals: right, or withheld with a reason.");
        Array.ForEach(Commands, command => root.Add(command.Create(terminal)));
        Examples.AddTo(root);
        return root;
    }

    private static bool IsSound(ParseResult parsed) =>
        parsed.Errors.Count == 0 && UsageMessage.UnknownOption(parsed) is null;
}
