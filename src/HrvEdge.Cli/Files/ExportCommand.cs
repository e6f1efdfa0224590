using System.CommandLine;
using HrvEdge.Formats;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Cli.Files;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("export", "Write a file's intervals, beats or waveform for other tools.");
        Argument<string> file = InputArguments.AddFile(command);
        var output = new Argument<string>("OUT")
        {
            Description = "The file to write: .txt (rr), .csv (beats), .edf or .hea (wfdb); or - for standard output.",
        };
        var format = new Option<string>("--format")
        {
            HelpName = "rr|beats|waveform|edf|wfdb",
            Description = "What to write, if not what OUT's extension says.",
        };
        var force = new Option<bool>("--force") { Description = "Replace files that exist." };
        command.Arguments.Add(output);
        command.Options.Add(format);
        command.Options.Add(force);
        var arguments = new InputArguments(command);
        command.SetAction(parsed =>
        {
            using BeatInput input = BeatInput.Open(parsed.GetRequiredValue(file), arguments.Options(parsed));
            InputSummary read = Exporter.Write(
                input,
                parsed.GetRequiredValue(output),
                parsed.GetValue(format),
                parsed.GetValue(force),
                terminal.Output);
            InputArguments.ShowNotes(read, terminal);
        });
        return command;
    }
}
