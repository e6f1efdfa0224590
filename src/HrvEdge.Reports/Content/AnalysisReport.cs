using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Figures;
using HrvEdge.Reports.Model;

namespace HrvEdge.Reports.Content;

/// <summary>The report on one recording.</summary>
internal static class AnalysisReport
{
    private const double ExcerptS = 10;
    private const int LeastTrendWindows = 4;

    private static readonly TimeSpan TrendWindow = TimeSpan.FromMinutes(5);
    private static readonly string[] Headlines = ["mean_hr_bpm", "sdnn_ms", "rmssd_ms", "pnn50_pct", "lf_hf"];

    /// <summary><paramref name="progress"/> is told the share of the trends that is done.</summary>
    public static Report Of(AnalysedRecording recording, Action<double>? progress = null) => new(
        recording.IsPulse ? "Pulse rate variability" : "Heart rate variability",
        recording.Input.Name,
        [
            .. Summary(recording),
            new Heading("Recording"),
            Facts(recording),
            .. Excerpts(recording),
            new FigureRow(200, TimeFigures.Tachogram(recording)),
            .. Trends(recording, progress),
            .. MetricSections.Of(recording),
            .. SharedSections.Settings(recording.Span.Settings),
        ]);

    private static IEnumerable<Block> Summary(AnalysedRecording recording)
    {
        Metric[] metrics = Array.ConvertAll(Headlines, key => MetricTable.Find(key)!);
        yield return new Tiles(Array.ConvertAll(metrics, metric => recording.Result.Metrics[metric.Key] is double value
            ? new Tile(metric.Label, Wording.Short(Wording.Round(value, 3)), metric.Unit)
            : new Tile(metric.Label, "", "withheld")));
        foreach (Notice notice in SharedSections.WithheldNotices(
            metrics.Select(metric => (metric.Label, recording.Withheld(metric.Key)))))
        {
            yield return notice;
        }

        if (recording.IsPulse)
        {
            yield return SharedSections.PulseNote;
        }
    }

    private static Table Facts(AnalysedRecording recording)
    {
        SpanQuality quality = recording.Result.Quality;
        IEnumerable<string> states = quality.StatePercent
            .OrderByDescending(share => share.Value)
            .Select(share => $"{Phrases.Spaced(share.Key.Name())} {Phrases.Percent(share.Value)}");
        IEnumerable<string> corrections = recording.Span.Corrected.Changes
            .GroupBy(change => change.Action)
            .Select(action => $"{action.Count()} {Setting.NameOf(action.Key)} ({Reasons(action)})");
        (BeatInput source, SpanAnalysis span) = (recording.Source, recording.Span);
        return Table.OfFacts(
        [
            ("Source", $"{recording.Input.Format}. {Phrases.Signal(recording.Input, source.Options.Detector)}"),
            ("Recorded", source.File.StartTime?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)),
            ("Analysed", $"{Phrases.Span(span.Start, span.End)}; {Presets.Describe(span.Settings)}"),
            ("Quality", $"Usable intervals cover {Phrases.Percent(quality.CoveragePercent)} of the time. "
                + $"Signal: {string.Join(", ", states.DefaultIfEmpty("none"))}"),
            ("Beats", $"{quality.Beats}, of which {quality.EctopicBeats} ectopic and {quality.DoubtfulBeats} doubtful"),
            ("Corrections", string.Join("; ", corrections.DefaultIfEmpty("None"))),
            .. recording.Input.Notes.Select(note => ("Note", (string?)note)),
        ]);
    }

    private static string Reasons(IEnumerable<IntervalChange> changes) => string.Join(", ", changes
        .CountBy(change => change.Reason)
        .OrderByDescending(reason => reason.Value)
        .Select(reason => $"{Phrases.Spaced(reason.Key)} {reason.Value}"));

    /// <summary>The best of the signal and the worst, so that the excerpt does not flatter the recording.</summary>
    private static IEnumerable<Block> Excerpts(AnalysedRecording recording)
    {
        (double startS, double endS) = (recording.Span.Start.TotalSeconds, recording.Span.End.TotalSeconds);
        double Around(double middleS) =>
            Math.Max(startS, Math.Floor(Math.Min(endS - ExcerptS, middleS - (ExcerptS / 2))));

        return recording.Stretches()
            .Where(part => recording.Source.Waveform is not null && part.State != SignalState.Gap)
            .GroupBy(part => part.State == SignalState.Good)
            .OrderByDescending(kind => kind.Key)
            .Select(kind => kind.MaxBy(part => (part.State != SignalState.IrregularRhythm, part.ToS - part.FromS)))
            .Select(part => (part.State, FromS: Around((part.FromS + part.ToS) / 2)))
            .DistinctBy(excerpt => excerpt.FromS)
            .Select(excerpt => new FigureRow(150, TimeFigures.Waveform(
                recording,
                $"Waveform: the longest stretch marked {Phrases.Spaced(excerpt.State.Name())}",
                excerpt.FromS,
                Math.Min(endS, excerpt.FromS + ExcerptS))));
    }

    private static Block[] Trends(AnalysedRecording recording, Action<double>? progress)
    {
        SpanAnalysis span = recording.Span;
        if (span.End - span.Start < LeastTrendWindows * TrendWindow)
        {
            return [];
        }

        List<HrvResult> windows = [];
        foreach (HrvResult window in recording.Beats.Trend(span, TrendWindow))
        {
            windows.Add(window);
            progress?.Invoke((window.End - span.Start) / (span.End - span.Start));
        }

        return
        [
            new Heading("Trends"),
            new FigureRow(150, TimeFigures.Trend(windows, Scale.Linear, "mean_hr_bpm")),
            new FigureRow(150, TimeFigures.Trend(windows, Scale.Linear, "rmssd_ms", "sdnn_ms")),
            new FigureRow(150, TimeFigures.Trend(windows, Scale.Log, "lf_hf")),
        ];
    }
}
