using HrvEdge.Analysis;
using HrvEdge.Analysis.Agreement;
using HrvEdge.Cli.Analysis;
using HrvEdge.Cli.Files;
using HrvEdge.Formats;
using HrvEdge.Reports;

namespace HrvEdge.Cli.Compare;

/// <summary>
/// Reads and compares each recording of a study. One that cannot be read is named, and the rest go on.
/// </summary>
internal sealed class StudyRun(
    InputOptions reference,
    InputOptions other,
    Func<RecordedRun?, AnalysisSettings> settingsFor,
    ReportFile? report,
    Terminal terminal)
{
    public const string OtherPrefix = "other-";

    private static readonly string[] SideOptions = ["signal", "channel", "rate", "unit", "subsample", "detector"];

    // One study has one set of settings: those for its first file.
    private AnalysisSettings? _settings;

    public Study Compare(StudyFiles files, TimeSpan? window)
    {
        List<StudiedRecording> recordings = [];
        List<ResultPair> results = [];
        List<string> leftOut = [];
        foreach ((int i, (string? first, string? second)) in files.Pairs.Index())
        {
            string name = StudyFiles.NameOf((first ?? second)!);
            string work = files.Pairs.Length > 1 ? $"{name}, {i + 1} of {files.Pairs.Length}" : name;
            try
            {
                if (first is null || second is null)
                {
                    throw new HrvEdgeException("The other folder has no file of that name.");
                }

                (InputSummary one, ComparedSide side) = Read(first, reference, $"{work}: reference");
                InputArguments.ShowNotes(one, terminal);
                (InputSummary two, ComparedSide otherSide) = ReadOther(second, $"{work}: other side");
                IEnumerable<string> notes = files.OnOneClock ? two.Notes.Except(one.Notes) : two.Notes;
                InputArguments.ShowNotes(two with { Notes = [.. notes.Select(ForOtherSide)] }, terminal);
                var comparison = new RecordingComparison(side, otherSide, files.OnOneClock, _settings!);
                window ??= files.Pairs.Length == 1 ? comparison.UsualWindow : null;
                results.AddRange(window is { } length ? Windows(comparison, length, work) : [comparison.Whole]);
                recordings.Add(new StudiedRecording(one, two, comparison.Beats, comparison.Whole)
                {
                    OnlyReference = comparison.OnlyReference,
                    OnlyOther = comparison.OnlyOther,
                });
            }
            catch (Exception fault)
                when (files.Pairs.Length > 1 && fault is HrvEdgeException or IOException or UnauthorizedAccessException)
            {
                terminal.Note($"Left out {name}. {fault.Message}");
                leftOut.Add(name);
            }
        }

        return recordings.Count == 0 ? throw new HrvEdgeException("No recording could be compared.") : new Study
        {
            Subject = files.Subject,
            Recordings = recordings,
            Detectors = (reference.Detector, other.Detector),
            Settings = _settings!,
            OnOneClock = files.OnOneClock,
            Window = window,
            Results = results,
            LeftOut = leftOut,
        };
    }

    private List<ResultPair> Windows(RecordingComparison comparison, TimeSpan length, string work)
    {
        using var progress = new ProgressLine(terminal);
        List<ResultPair> windows = [];
        foreach (ResultPair pair in comparison.Windows(length))
        {
            windows.Add(pair);
            progress.Show($"{work}: comparing", windows.Count * length / (comparison.End - comparison.Start));
        }

        return windows;
    }

    /// <summary>A file's questions and notes name the options of the first side.</summary>
    private static string ForOtherSide(string text) =>
        SideOptions.Aggregate(text, (renamed, option) => renamed.Replace($"--{option}", $"--{OtherPrefix}{option}"));

    private (InputSummary, ComparedSide) ReadOther(string path, string work)
    {
        try
        {
            return Read(path, other, work);
        }
        catch (UsageException question)
        {
            throw new UsageException(ForOtherSide(question.Message));
        }
    }

    private (InputSummary, ComparedSide) Read(string path, InputOptions options, string work)
    {
        using var progress = new ProgressLine(terminal);
        using BeatInput input = BeatInput.Open(path, options);
        report?.RefuseToReplace(input.File);
        _settings ??= settingsFor(input.File.Run);
        var beats = new SpanAnalyzer();
        InputSummary read = input.Read(beats, share => progress.Show(work, share));
        return (read, new ComparedSide(beats, read.Start, read.End, IsPulse: read.Signal == "ppg"));
    }
}
