using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Signals;
using HrvEdge.Cli.Files;
using HrvEdge.Formats;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Cli.Analysis;

internal static class WindowsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("windows", "List the HRV of each window of a file as CSV.");
        Argument<string> file = InputArguments.AddFile(command);
        var window = new Option<string>("--window")
        {
            HelpName = "TIME",
            Description = "The length of each window, such as 60 or 5m.",
            DefaultValueFactory = _ => "60",
        };
        var step = new Option<string>("--step")
        {
            HelpName = "TIME",
            Description = "From the start of one window to that of the next; by default the window's length.",
        };
        command.Options.Add(window);
        command.Options.Add(step);
        var input = new InputArguments(command);
        var settings = new SettingsArguments(command);
        command.SetAction(parsed =>
        {
            TimeSpan length = Durations.Parse(parsed.GetRequiredValue(window), window.Name);
            TimeSpan every = parsed.GetValue(step) is { } text ? Durations.Parse(text, step.Name) : length;
            Run(parsed.GetRequiredValue(file), input.Options(parsed), length, every, settings.Read(parsed), terminal);
        });
        return command;
    }

    private static void Run(
        string path,
        InputOptions options,
        TimeSpan window,
        TimeSpan step,
        Func<RecordedRun?, AnalysisSettings> settings,
        Terminal terminal)
    {
        using BeatInput input = BeatInput.Open(path, options);
        var csv = new ResultCsv(terminal.Output, namesFiles: false);
        int rows = 0;
        var analyzer = new WindowAnalyzer(window, step, settings(input.File.Run), result =>
        {
            csv.Write(result);
            rows++;
        });

        analyzer.StartAt(options.From);
        InputSummary read;
        using (var progress = new ProgressLine(terminal, mayRedraw: !terminal.OutputIsInteractive))
        {
            read = input.Read(analyzer, share => progress.Show("Analysing", share));
        }

        InputArguments.ShowNotes(read, terminal);
        if (rows == 0)
        {
            csv.WriteHeader();
            string from = read.Start > TimeSpan.Zero ? " from a whole --step" : "";
            string length = Wording.Duration(Math.Floor(10 * (read.End - read.Start).TotalSeconds) / 10);
            terminal.Note(
                $"{read.Name}: A window needs {Wording.Duration(window.TotalSeconds)}{from}, and there is only "
                + $"{length}; give a shorter --window, or use 'hrvedge analyze'.");
        }
    }
}
