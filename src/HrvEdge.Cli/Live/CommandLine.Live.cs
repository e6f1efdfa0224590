using System.CommandLine;
using HrvEdge.Cli.Live;

namespace HrvEdge.Cli;

internal static partial class CommandLine
{
    static partial void AddLiveCommands(RootCommand root, Terminal terminal)
    {
        var command = new Command(
            "run",
            "Measure live and publish over MQTT. With no options: a simulated heart and a broker on this machine.");
        var arguments = new RunArguments(command);
        command.SetAction(parsed => LiveRun.Execute(arguments.Read(parsed), terminal));
        root.Add(command);
    }
}
