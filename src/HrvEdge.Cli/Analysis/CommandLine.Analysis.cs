using System.CommandLine;
using HrvEdge.Cli.Analysis;

namespace HrvEdge.Cli;

internal static partial class CommandLine
{
    static partial void AddAnalysisCommands(RootCommand root, Terminal terminal)
    {
        root.Subcommands.Add(WindowsCommand.Create(terminal));
        root.Subcommands.Add(AnalyzeCommand.Create(terminal));
    }
}
