using HrvEdge.Analysis;
using HrvEdge.Cli.Files;
using HrvEdge.Formats;
using HrvEdge.Reports;
using HrvEdge.Reports.Content;

namespace HrvEdge.Cli.Analysis;

/// <summary>All that is known of one analysed file.</summary>
internal sealed record FileAnalysis(
    string Path, InputSummary Input, SpanAnalyzer Beats, SpanAnalysis Span, HrvResult Result)
{
    /// <summary>Reads and analyses a file, showing progress and then the notes on it, and writes any report.</summary>
    public static FileAnalysis Of(
        string path,
        InputOptions options,
        Func<RecordedRun?, AnalysisSettings> settingsFor,
        Terminal terminal,
        ReportFile? report = null)
    {
        FileAnalysis file;
        using (var progress = new ProgressLine(terminal))
        using (BeatInput input = BeatInput.Open(path, options))
        {
            report?.RefuseToReplace(input.File);
            (string reading, string measuring) =
                ($"{input.File.Bytes.Name}: finding beats", $"{input.File.Bytes.Name}: analysing");
            AnalysisSettings settings = settingsFor(input.File.Run);
            var recording = AnalysedRecording.Of(
                input, settings, share => progress.Show(reading, share), share => progress.Show(measuring, share));
            file = new FileAnalysis(path, recording.Input, recording.Beats, recording.Span, recording.Result);
            report?.Write(AnalysisReport.Of(
                recording, share => progress.Show($"{recording.Input.Name}: drawing trends", share)));
        }

        InputArguments.ShowNotes(file.Input, terminal);
        return file;
    }
}
