using HrvEdge.Analysis;
using HrvEdge.Reports;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Figures;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Results;

/// <summary>What a tab shows: rows of figures, and the numbers that go with them.</summary>
internal sealed record TabContent(MetricsViewModel Metrics, params Figure[][] Rows);

internal sealed record TabInput(AnalysedRecording Recording, SpectrumAxes Axes, Job Job);

/// <summary>One view of the analysis.</summary>
/// <param name="Name">On the tab.</param>
/// <param name="SettingKeys">How the keys of its own settings start. A setting that no tab claims is on all.</param>
/// <param name="Build">Runs on another thread.</param>
internal sealed record AnalysisTab(string Name, string[] SettingKeys, Func<TabInput, TabContent> Build)
{
    public static AnalysisTab Frequency { get; } = Of(
        "Frequency",
        [
            "spectrum", "resample", "taper", "segment", "overlap", "points", "ar_", "integration", "remainder",
            "ulf", "vlf", "lf", "hf",
        ],
        ["lf_ms2", "hf_ms2", "lf_hf", "hf_nu"],
        metric => metric.Group == GroupOf("lf_hf"),
        tab => [[SpectrumFigures.Bands(tab.Recording)], [SpectrumFigures.Methods(tab.Recording, tab.Axes)]]);

    public static AnalysisTab Pulse { get; } = new("ECG against PPG", [], PulseAgreement.Show);

    public static IReadOnlyList<AnalysisTab> All { get; } =
    [
        Of(
            "Time",
            ["conventions"],
            ["mean_hr_bpm", "sdnn_ms", "rmssd_ms", "pnn50_pct"],
            metric => MetricTable.All.TakeWhile(other => other.Group != GroupOf("lf_hf")).Contains(metric),
            tab =>
            [
                [TimeFigures.Tachogram(tab.Recording)],
                [DistributionFigures.IntervalHistogram(tab.Recording), DistributionFigures.BoxPlot(tab.Recording)],
            ]),
        Of("Trends", [], ["mean_hr_bpm", "sdnn_ms", "rmssd_ms", "lf_hf"],
            metric => metric.Group == GroupOf("sdann_ms"), Trends),
        Frequency,
        Of("Poincaré", ["poincare"], ["sd1_ms", "sd2_ms"], metric => metric.Group == GroupOf("sd1_ms"),
            tab => [[NonlinearFigures.PoincarePlot(tab.Recording)]]),
        Of("Sequential trend", [], [], metric => metric.Group == GroupOf("trend_up_up_pct"),
            tab => [[NonlinearFigures.SequentialTrendPlot(tab.Recording)]]),
        Of("DFA", ["dfa", "block", "remainder"], ["dfa_alpha1", "dfa_alpha2"], _ => false,
            tab => [[NonlinearFigures.Fluctuation(tab.Recording)]]),
        Of("Entropy", ["entropy", "block", "remainder", "conventions"], ["sampen"],
            metric => metric.Group == GroupOf("sampen") && !metric.Key.StartsWith("dfa", StringComparison.Ordinal),
            tab => [[NonlinearFigures.MultiscaleEntropy(tab.Recording)]]),
        Of("Recurrence", ["rqa", "block", "remainder"], ["rqa_rec_pct", "rqa_det_pct"],
            metric => metric.Group == GroupOf("rqa_rec_pct"),
            tab => [[NonlinearFigures.RecurrencePlot(tab.Recording)]]),
        Pulse,
    ];

    public bool Claims(string key) => SettingKeys.Any(start => key.StartsWith(start, StringComparison.Ordinal));

    private static string GroupOf(string key) => MetricTable.Find(key)!.Group;

    private static AnalysisTab Of(
        string name, string[] keys, string[] headlines, Func<Metric, bool> isListed, Func<TabInput, Figure[][]> rows) =>
        new(name, keys, tab => new TabContent(
            MetricsViewModel.Of(headlines, isListed).Show(tab.Recording.Result),
            [.. rows(tab).Select(row => Array.ConvertAll(row, figure => figure.OneAtATime(tab.Recording.Span)))]));

    private static Figure[][] Trends(TabInput tab)
    {
        SpanAnalysis span = tab.Recording.Span;
        List<HrvResult> windows = [];
        bool isLong = span.End - span.Start >= TimeSpan.FromMinutes(20);
        foreach (HrvResult window in tab.Recording.Beats.Trend(span, TimeSpan.FromMinutes(isLong ? 5 : 2)))
        {
            windows.Add(window);
            tab.Job.Report((window.End - span.Start) / (span.End - span.Start));
        }

        return windows.Count < 2
            ? [[Figure.Absent("Trends", "needs 4 min of recording")]]
            : [
                [TimeFigures.Trend(windows, Scale.Linear, "mean_hr_bpm").AsStrip()],
                [TimeFigures.Trend(windows, Scale.Linear, "rmssd_ms", "sdnn_ms").AsStrip()],
                [TimeFigures.Trend(windows, isLong ? Scale.Log : Scale.Linear, "lf_hf").AsStrip()],
            ];
    }
}
