using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Formats.Edits;
using HrvEdge.Formats.Writing;
using HrvEdge.Reports;
using HrvEdge.Reports.Content;
using HrvEdge.Reports.Model;
using HrvEdge.Viewer.Review;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Results;

/// <summary>What can be saved of the open recording: its span, with the edits as they are, saved or not.</summary>
internal static class RecordingExports
{
    private static readonly FileKind Html = new("HTML", ".html");
    private static readonly FileKind Pdf = new("PDF", ".pdf");

    public static List<SaveChoice> Of(OpenRecording recording, AnalysisSettings settings)
    {
        (BeatInput input, BeatEdits edits) = (recording.Snapshot(), recording.Edits);
        AnalysedRecording Analyse(Job job) => AnalysedRecording.Of(input, settings, measuring: job.Part(0, 0.5));
        SaveChoice Choice(string title, string name, FileWriter write, params FileKind[] kinds) =>
            new(title, name, (path, overwrite, job) =>
            {
                lock (input.File)
                {
                    write(path, overwrite, job);
                }
            }, kinds);
        FileWriter Export(string format) =>
            (path, overwrite, _) => Exporter.Write(input, path, format, overwrite, TextWriter.Null);

        FileWriter report = Write(job => AnalysisReport.Of(Analyse(job), job.Part(0.5, 1)));
        List<SaveChoice> choices =
        [
            Choice("Report as HTML", "report", report, Html),
            Choice("Report as PDF", "report", report, Pdf),
            Choice("Intervals as text", "rr", Export("rr"), new FileKind("Text", ".txt")),
            Choice("Beats as CSV", "beats", Export("beats"), SaveChoice.Csv),
            Choice("Metrics as CSV", "metrics", SaveChoice.Text((output, job) =>
                new ResultCsv(output, namesFiles: true).Write(Analyse(job).Result, recording.Name)), SaveChoice.Csv),
        ];
        if (PulseAgreement.PartnerOf(input) is not null)
        {
            FileWriter comparison = Write(job => ComparisonReport.Of(PulseAgreement.Compare(Analyse(job), job)));
            choices.Insert(2, Choice("Report on ECG against PPG", "ecg-ppg", comparison, Html, Pdf));
        }

        if (edits.Count > 0)
        {
            choices.Add(new SaveChoice("A copy of the edits", "edits", (path, _, _) =>
                (input.EditFile! with { Path = path }).Save(edits, recording.Found), new FileKind("JSON", ".json")));
        }

        return choices;
    }

    private static FileWriter Write(Func<Job, Report> make) => (path, overwrite, job) =>
    {
        using var file = new ReportFile(path, overwrite);
        Report report = make(job);
        job.Report(1);
        file.Write(report);
    };
}
