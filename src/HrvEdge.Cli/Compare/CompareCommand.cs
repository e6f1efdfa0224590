using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Cli.Analysis;
using HrvEdge.Cli.Files;
using HrvEdge.Cli.Reporting;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Reports;
using HrvEdge.Reports.Content;

namespace HrvEdge.Cli.Compare;

internal static class CompareCommand
{
    private const int ShortestWindowS = 10;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("compare", "Measure how well ECG and PPG, two detectors or two files agree.");
        Argument<string[]> files = InputArguments.AddFiles(
            command, "A recording or a folder of them; or two files or folders, the reference first.");
        var window = new Option<string>("--window")
        {
            HelpName = "TIME",
            Description = "Compare metrics across windows this long. By default: 1 to 5 min, or a folder's recordings.",
        };
        var json = new Option<bool>("--json") { Description = "Write JSON in place of the tables." };
        command.Options.Add(window);
        command.Options.Add(json);
        var reporting = new ReportArguments(command);
        var reference = new InputArguments(command);
        int shared = command.Options.Count;
        var other = new InputArguments(command, StudyRun.OtherPrefix, reference);
        foreach (Option option in command.Options.Skip(shared))
        {
            option.Description = $"As {option.Name.Replace(StudyRun.OtherPrefix, "")}, for the second side.";
        }

        var analysis = new SettingsArguments(command);
        command.SetAction(parsed =>
        {
            TimeSpan? length = parsed.GetValue(window) is { } text ? Durations.Parse(text, window.Name) : null;
            if (length?.TotalSeconds < ShortestWindowS)
            {
                throw new UsageException(
                    $"--window takes {ShortestWindowS} s or more, not '{parsed.GetValue(window)}'.");
            }

            var list = StudyFiles.Of(parsed.GetRequiredValue(files));
            (InputOptions first, InputOptions second) = (reference.Options(parsed), other.Options(parsed));
            (first, second) = list.OnOneClock ? TwoSidesOfOneFile(first, second) : (first, second);
            Func<RecordedRun?, AnalysisSettings> settings = analysis.Read(parsed);
            using ReportFile? report = reporting.Open(parsed);
            Study study = new StudyRun(first, second, settings, report, terminal).Compare(list, length);
            report?.Write(ComparisonReport.Of(study));
            if (parsed.GetValue(json))
            {
                StudyJson.Write(study, terminal.Output);
            }
            else
            {
                PlainText.Write(ComparisonReport.Of(study), terminal.Output);
            }

            return study.LeftOut.Count == 0 ? CommandLine.Success : CommandLine.Failure;
        });
        return command;
    }

    /// <summary>
    /// The other side is the channel named; or else the same one treated differently; or else the other signal.
    /// </summary>
    private static (InputOptions, InputOptions) TwoSidesOfOneFile(InputOptions reference, InputOptions other)
    {
        other = other with
        {
            RateHz = other.RateHz ?? reference.RateHz,
            UnitSeconds = other.UnitSeconds ?? reference.UnitSeconds,
        };
        return other switch
        {
            { Signal: not null } or { Channel: not null } => (reference, other),
            { Detector: { } name } when SignalOf(name) is { } signal && signal != (reference.Signal ?? InputSignal.Ecg)
                && reference.Channel is null =>
                (reference with { Signal = reference.Signal ?? InputSignal.Ecg }, other with { Signal = signal }),
            { Detector: not null } or { Subsample: > 1 } =>
                (reference, other with { Signal = reference.Signal, Channel = reference.Channel }),
            _ => (
                reference with { Signal = reference.Signal ?? InputSignal.Ecg },
                other with { Signal = reference.Signal == InputSignal.Ppg ? InputSignal.Ecg : InputSignal.Ppg }),
        };
    }

    private static InputSignal? SignalOf(string detector) =>
        (Detectors.For(SignalKind.Ecg).Contains(detector), Detectors.For(SignalKind.Ppg).Contains(detector)) switch
        {
            (true, false) => InputSignal.Ecg,
            (false, true) => InputSignal.Ppg,
            _ => null,
        };
}
