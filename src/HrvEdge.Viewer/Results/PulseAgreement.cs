using HrvEdge.Analysis;
using HrvEdge.Analysis.Agreement;
using HrvEdge.Formats;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Reports;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Figures;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Results;

/// <summary>The open channel against the file's first channel of the other kind, with that one's saved edits.</summary>
internal static class PulseAgreement
{
    private static readonly string[] Keys =
        ["mean_hr_bpm", "sdnn_ms", "rmssd_ms", "pnn50_pct", "lf_ms2", "hf_ms2", "lf_hf", "sd1_ms", "sd2_ms"];

    public static FileChannel? PartnerOf(BeatInput input) => (input.File as WaveformFile)?.Channels
        .Where(channel => channel.Number != input.Waveform!.Number)
        .FirstOrDefault(channel => channel.Kind is { } kind && kind != input.Waveform!.Info.Kind);

    public static Study Compare(AnalysedRecording recording, Job job)
    {
        InputOptions own = recording.Source.Options;
        InputOptions options =
            own with { Channel = $"{PartnerOf(recording.Source)!.Number}", Signal = null, Detector = null };
        var beats = new SpanAnalyzer();
        InputSummary read;
        lock (recording.Source.File)
        {
            read = new BeatInput(recording.Source.File, options).Read(beats, job.Part(0, 0.6));
        }

        (InputSummary Read, SpanAnalyzer Beats, string? Detector)[] sides =
            [(recording.Input, recording.Beats, own.Detector), (read, beats, null)];
        var (ecg, ppg) = recording.IsPulse ? (sides[1], sides[0]) : (sides[0], sides[1]);
        var comparison = new RecordingComparison(
            new ComparedSide(ecg.Beats, ecg.Read.Start, ecg.Read.End, IsPulse: false),
            new ComparedSide(ppg.Beats, ppg.Read.Start, ppg.Read.End, IsPulse: true),
            onOneClock: true,
            recording.Span.Settings);
        List<ResultPair> windows = [];
        foreach (ResultPair pair in comparison.Windows(comparison.UsualWindow))
        {
            windows.Add(pair);
            job.Part(0.6, 1)(windows.Count * comparison.UsualWindow / (comparison.End - comparison.Start));
        }

        return new Study
        {
            Subject = recording.Input.Name,
            Recordings =
            [
                new StudiedRecording(ecg.Read, ppg.Read, comparison.Beats, comparison.Whole)
                {
                    OnlyReference = comparison.OnlyReference,
                    OnlyOther = comparison.OnlyOther,
                },
            ],
            Detectors = (ecg.Detector, ppg.Detector),
            Settings = recording.Span.Settings,
            OnOneClock = true,
            Window = comparison.UsualWindow,
            Results = windows,
        };
    }

    public static TabContent Show(TabInput tab)
    {
        if (PartnerOf(tab.Recording.Source) is null)
        {
            return new TabContent(
                new MetricsViewModel([], []),
                [Figure.Absent("ECG against PPG", "the file does not hold both an ECG and a PPG channel")]);
        }

        StudiedRecording both = Compare(tab.Recording, tab.Job).Recordings[0];
        (PairedBeats beats, PairedValues intervals) = (both.Beats, both.Beats.Intervals);
        MetricViewModel Row(string label, double value, string unit, string explanation, string? reason = null)
        {
            var row = new MetricViewModel(label, unit, explanation);
            row.Value = double.IsFinite(value) ? row.Format(Math.Round(value, 3) + 0.0) : null;
            row.Reason = row.Value is null ? reason ?? intervals.Withheld : null;
            return row;
        }

        MetricViewModel[] headlines =
        [
            Row("Pulse arrival", beats.DelayQuartilesMs?[1] ?? double.NaN, "ms",
                "The median time from a normal R wave to its pulse.", beats.DelayWithheld),
            Row("Correlation", intervals.R, "", "Pearson's r of the intervals between the same two beats."),
        ];
        MetricGroup pairing = new("Beat by beat",
        [
            Row("Paired beats", beats.Count, "", "The beats that both channels have."),
            Row("Only in ECG", both.OnlyReference, "", "R waves with no pulse after them."),
            Row("Only in PPG", both.OnlyOther, "", "Pulses with no R wave before them."),
            Row("Bias", intervals.Bias, "ms", "The mean of each PPG interval less its ECG interval."),
            Row("Lower limit", intervals.LowerLimit, "ms", "1.96 SD below the bias; 95 % lie between the limits."),
            Row("Upper limit", intervals.UpperLimit, "ms", "1.96 SD above the bias; 95 % lie between the limits."),
        ]);
        var figures = new AgreementFigures("ECG", "PPG");
        MetricGroup sideBySide = new("ECG  /  PPG", [.. Keys.Select(key => SideBySide(key, both.Whole))]);
        return new TabContent(
            new MetricsViewModel(headlines, [pairing, sideBySide]) { HasResult = true },
            [figures.Scatter("Intervals", "ms", intervals), figures.BlandAltman("Intervals", "ms", intervals)],
            [figures.Delay("Pulse arrival time", beats)]);
    }

    private static MetricViewModel SideBySide(string key, ResultPair pair)
    {
        var row = new MetricViewModel(MetricTable.Find(key)!);
        row.Reason = pair.Reference.Withheld.TryGetValue(key, out string? reason) ? $"{reason} (ECG)"
            : pair.Other.Withheld.TryGetValue(key, out reason) ? $"{reason} (PPG)"
            : null;
        row.Value = pair.Reference.Metrics[key] is double ecg && pair.Other.Metrics[key] is double ppg
            ? $"{row.Format(ecg)}  /  {row.Format(ppg)}"
            : null;
        return row;
    }
}
