using System.CommandLine;
using HrvEdge.Cli.Files;

namespace HrvEdge.Cli;

internal static partial class CommandLine
{
    static partial void AddFileCommands(RootCommand root, Terminal terminal)
    {
        root.Subcommands.Add(BeatsCommand.Create(terminal));
        root.Subcommands.Add(ScoreCommand.Create(terminal));
        root.Subcommands.Add(ExportCommand.Create(terminal));
    }
}
