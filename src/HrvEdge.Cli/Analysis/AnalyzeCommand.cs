using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Cli.Files;
using HrvEdge.Cli.Reporting;
using HrvEdge.Formats;
using HrvEdge.Formats.Writing;
using HrvEdge.Reports;

namespace HrvEdge.Cli.Analysis;

internal static class AnalyzeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("analyze", "Give the HRV of a whole file, or of several files as a CSV row each.");
        Argument<string[]> files =
            InputArguments.AddFiles(command, "Waveform or interval files, or - for standard input.");
        var json = new Option<bool>("--json")
        {
            Description = "Write JSON, with every correction; a line each for several files.",
        };
        var csv = new Option<bool>("--csv") { Description = "Write CSV for a single file too." };
        command.Options.Add(json);
        command.Options.Add(csv);
        var reporting = new ReportArguments(command);
        var input = new InputArguments(command);
        var analysis = new SettingsArguments(command);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(files);
            bool several = paths.Length > 1;
            Func<RecordedRun?, AnalysisSettings> settings = analysis.Read(parsed);
            var table = new ResultCsv(terminal.Output, namesFiles: true);
            Action<FileAnalysis> write = (parsed.GetValue(json), parsed.GetValue(csv)) switch
            {
                (true, true) => throw new UsageException("Give --json or --csv, not both."),
                (true, _) => file => AnalysisJson.Write(file, terminal.Output, indented: !several),
                (_, false) when !several => file => AnalysisText.Write(file, terminal.Output),
                _ => file => table.Write(file.Result, Printable.Of(file.Path)),
            };
            InputOptions options = input.Options(parsed);
            using ReportFile? report = reporting.Open(parsed);
            return report is not null && several
                ? throw new UsageException("--report is for one file; analyse the files one at a time.")
                : Run(paths, path => FileAnalysis.Of(path, options, settings, terminal, report), write, terminal);
        });
        return command;
    }

    private static int Run(string[] paths, Func<string, FileAnalysis> analyze, Action<FileAnalysis> write, Terminal terminal)
    {
        int failed = 0;
        foreach (string path in paths)
        {
            FileAnalysis file;
            try
            {
                file = analyze(path);
            }
            catch (Exception fault)
                when (paths.Length > 1 && fault is HrvEdgeException or IOException or UnauthorizedAccessException)
            {
                terminal.Note($"Left out {Printable.Of(path)}. {fault.Message}");
                failed++;
                continue;
            }

            write(file);
            terminal.Output.Flush();
        }

        return failed == 0 ? CommandLine.Success : CommandLine.Failure;
    }
}
