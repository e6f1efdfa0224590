using System.CommandLine;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Cli.Files;

internal static class BeatsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("beats", "List a file's beats as CSV: time_s, rr_ms, label, reason, nn.");
        Argument<string> file = InputArguments.AddFile(command);
        var input = new InputArguments(command);
        command.SetAction(parsed =>
        {
            input.Read(parsed, parsed.GetRequiredValue(file), new BeatCsv(terminal.Output), terminal);
        });
        return command;
    }
}
