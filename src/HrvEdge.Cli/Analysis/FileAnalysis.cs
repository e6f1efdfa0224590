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
        string path, InputOptions options, AnalysisSettings settings, Terminal terminal, ReportFile? report = null)
    {
        FileAnalysis file;
        using (var progress = new ProgressLine(terminal))
        using (BeatInput input = BeatInput.Open(path, options))
        {
            report?.RefuseToReplace(input.File);
            var beats = new SpanAnalyzer();
            (string reading, string measuring) =
                ($"{input.File.Bytes.Name}: finding beats", $"{input.File.Bytes.Name}: analysing");
            InputSummary read = input.Read(beats, share => progress.Show(reading, share));
            SpanAnalysis span = beats.Analyze(settings, read.Start);
            file = new FileAnalysis(path, read, beats, span, span.Measure(share => progress.Show(measuring, share)));
            report?.Write(AnalysisReport.Of(
                new AnalysedRecording(input, read, beats, span, file.Result),
                share => progress.Show($"{read.Name}: drawing trends", share)));
        }

        InputArguments.ShowNotes(file.Input, terminal);
        return file;
    }
}
