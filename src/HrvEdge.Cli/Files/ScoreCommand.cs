using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Scoring;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Cli.Files;

internal static class ScoreCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("score", "Compare the beats found in records with their WFDB annotations.");
        Argument<string[]> files = InputArguments.AddFiles(command, "Records, or folders of WFDB records.");
        var annotator = new Option<string>("--annotations")
        {
            HelpName = "EXT",
            Description = "The extension of the annotation file beside each record.",
            DefaultValueFactory = _ => "atr",
        };
        var json = new Option<bool>("--json") { Description = "Write JSON in place of the table." };
        command.Options.Add(annotator);
        command.Options.Add(json);
        var input = new InputArguments(command);

        // It is the detector that is scored.
        command.Options.Remove(command.Options.Single(option => option.Name == InputArguments.IgnoreEdits));
        command.SetAction(parsed =>
        {
            InputOptions options = input.Options(parsed) with { IgnoreEdits = true };
            string extension = parsed.GetRequiredValue(annotator).TrimStart('.');
            string[] records = [.. parsed.GetRequiredValue(files).SelectMany(path => RecordsAt(path, extension))];
            List<(string Record, BeatScore Score)> scores = [];
            foreach (string record in records)
            {
                try
                {
                    BeatScore score = Score(record, extension, options, terminal);
                    scores.Add((Printable.Of(Path.GetFileNameWithoutExtension(record)), score));
                }
                catch (HrvEdgeException fault)
                    when (records.Length > 1 && (fault is not UsageException || scores.Count > 0))
                {
                    terminal.Note(fault.Message);
                }
            }

            terminal.Output.Write(parsed.GetValue(json) ? ScoreTable.Json(scores) : ScoreTable.Text(scores));
            return scores.Count == records.Length ? CommandLine.Success : CommandLine.Failure;
        });
        return command;
    }

    private static string[] RecordsAt(string path, string extension)
    {
        if (!Directory.Exists(path))
        {
            return [WfdbFiles.HeaderOfRecordName(path) ?? path];
        }

        string[] headers = [.. Directory.EnumerateFiles(path, "*.hea")
            .Where(header => File.Exists(Path.ChangeExtension(header, extension)))
            .Order(StringComparer.Ordinal)];
        return headers.Length > 0 ? headers : throw new HrvEdgeException(
            $"No record in '{path}' has both a .hea and a .{extension} file; --annotations names another extension.");
    }

    private static BeatScore Score(string record, string extension, InputOptions options, Terminal terminal)
    {
        using BeatInput input = BeatInput.Open(record, options);
        string annotations = Path.ChangeExtension(record, extension);
        ReferenceBeats reference = File.Exists(annotations)
            ? WfdbAnnotations.Read(annotations, options.RateHz).ToReference()
            : throw input.File.Bytes.Fault(
                $"No .{extension} file is beside it; --annotations names another extension.");

        var found = new BeatList();
        InputSummary read = input.Read(found);
        InputArguments.ShowNotes(read, terminal);
        (double from, double to) = (options.From.TotalSeconds, options.To?.TotalSeconds ?? double.PositiveInfinity);
        return (reference with { Times = Array.FindAll(reference.Times, time => time >= from && time < to) })
            .Score(found.ConvertAll(beat => beat.TimeUs / 1e6), forgiveLag: read.Signal == "ppg");
    }
}
