using System.CommandLine;

namespace HrvEdge.Cli.Live;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "run",
            "Measure live and publish over MQTT. With no options: a simulated heart and a broker on this machine.");
        var arguments = new RunArguments(command);
        command.SetAction(parsed =>
        {
            RunOptions options = arguments.Read(parsed);
            options.Warnings.ToList().ForEach(terminal.Note);
            LiveRun.Execute(options, terminal);
        });
        return command;
    }
}
