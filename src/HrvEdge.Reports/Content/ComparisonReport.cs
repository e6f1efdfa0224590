using HrvEdge.Analysis;
using HrvEdge.Analysis.Agreement;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Formats;
using HrvEdge.Reports.Figures;
using HrvEdge.Reports.Model;

namespace HrvEdge.Reports.Content;

/// <summary>The report on a <see cref="Study"/>.</summary>
internal sealed class ComparisonReport
{
    /// <summary>The ten that Medeiros 2010 compared.</summary>
    private static readonly string[] MainKeys =
        ["mean_nn_ms", "sdnn_ms", "rmssd_ms", "pnn50_pct", "lf_ms2", "hf_ms2", "lf_hf", "sd1_ms", "sd2_ms", "sd1_sd2"];

    private readonly Study _study;
    private readonly bool _signalsDiffer;
    private readonly string _reference;
    private readonly string _other;
    private readonly AgreementFigures _figures;
    private readonly AgreementTables _tables;

    private ComparisonReport(Study study)
    {
        _study = study;
        (string, string)[] signals = [.. study.Recordings
            .Select(r => (r.Reference.Signal.ToUpperInvariant(), r.Other.Signal.ToUpperInvariant()))
            .Distinct()];
        _signalsDiffer = signals is [var (first, second)] && first != second;
        (_reference, _other) = _signalsDiffer ? signals[0] : ("Reference", "Other");
        (_figures, _tables) = (new AgreementFigures(_reference, _other), new AgreementTables(_reference, _other));
    }

    private string DelayName => _study.DelayIsPulseArrival ? "Pulse arrival time" : "Delay";

    public static Report Of(Study study) => new ComparisonReport(study).Build();

    private Report Build()
    {
        MetricAgreement[] metrics = _study.Metrics();
        MetricAgreement[] main =
            Array.ConvertAll(MainKeys, key => metrics.First(agreement => agreement.Metric.Key == key));
        string across = $"{_study.Results.Count} {(_study.Results.Count == 1 ? _study.Units[..^1] : _study.Units)}"
            + (_study.Window is { } window ? $" of {Wording.Duration(window.TotalSeconds)}" : "");
        string title = _signalsDiffer ? $"{_reference} against {_other}" : "Agreement of two methods";
        bool hasPulse = _study.Recordings.Any(r => r.Reference.Signal == "ppg" || r.Other.Signal == "ppg");
        return new Report(title, _study.Subject,
        [
            Sides(),
            .. hasPulse ? [SharedSections.PulseNote] : (Block[])[],
            .. _study.Recordings is [var only] ? OneRecording(only) : ManyRecordings(),
            new Heading($"Agreement across {across}"),
            new Paragraph(
                $"Bias is the mean of {_other} less {_reference}, and the limits lie 1.96 SD either side of it "
                + $"(Bland and Altman). The regression is of {_other} on {_reference}. LR is Chang's likelihood-ratio "
                + $"deviation, and n counts the {_study.Units} for which neither side withholds the metric."),
            _tables.OfMetrics("Main metrics", main),
            .. main.Where(agreement => double.IsFinite(agreement.Values.Bias))
                .Select(agreement => Plots(agreement.Metric.Label, agreement.Metric.Unit, agreement.Values)),
            .. metrics.Any(agreement => double.IsFinite(agreement.Values.Bias))
                ? OtherMetrics(metrics.Except(main))
                : [],
            .. SharedSections.Settings(_study.Settings),
        ]);
    }

    private Table Sides()
    {
        const int MostListed = 3;
        string Describe(Func<StudiedRecording, InputSummary> side, string? detector)
        {
            string[] kinds = [.. _study.Recordings.Select(r => Phrases.Signal(side(r), detector)).Distinct()];
            return (_study is { OnOneClock: false, Recordings: [var only] } ? $"{side(only).Name}: " : "")
                + string.Join("; ", kinds.Take(MostListed)) + (kinds.Length > MostListed ? "; and others" : "");
        }

        return Table.OfFacts(
            ("Reference", Describe(r => r.Reference, _study.Detectors.Reference)),
            ("Other", Describe(r => r.Other, _study.Detectors.Other)),
            ("Left out", _study.LeftOut.Count == 0 ? null : string.Join(", ", _study.LeftOut)));
    }

    private Block[] OneRecording(StudiedRecording recording)
    {
        PairedBeats beats = recording.Beats;
        return
        [
            new Heading("Beat by beat"),
            Table.OfFacts(
                ("Compared", Phrases.Span(recording.Whole.Reference.Start, recording.Whole.Reference.End)),
                ("Beats", $"{beats.Count} paired, {recording.OnlyReference} only in {_reference}, "
                    + $"{recording.OnlyOther} only in {_other}"),
                (DelayName, beats.DelayQuartilesMs is [double low, double median, double high]
                    ? $"Median {Phrases.Fixed(median, 1)} ms, "
                        + $"quartiles {Phrases.Fixed(low, 1)} to {Phrases.Fixed(high, 1)} ms"
                    : Phrases.Withheld(beats.DelayWithheld!))),
            _tables.OfIntervals(beats.Intervals),
            .. beats.DelayWithheld is null
                ? [Plots("Paired intervals", "ms", beats.Intervals),
                    new FigureRow(160, _figures.Delay(DelayName, beats))]
                : (Block[])[],
            new Heading("The whole recording"),
            _tables.SideBySide(recording.Whole, Array.ConvertAll(MainKeys, key => MetricTable.Find(key)!)),
        ];
    }

    private Block[] ManyRecordings()
    {
        (int count, double mean, double sd) = _study.IntervalCorrelation();
        var pooled = new PairedValues(
            [.. _study.Recordings.SelectMany(r => r.Beats.Intervals.Reference)],
            [.. _study.Recordings.SelectMany(r => r.Beats.Intervals.Other)],
            "too few intervals are paired");
        return
        [
            new Heading("Beat by beat"),
            _tables.OfRecordings(_study.Recordings, _study.DelayIsPulseArrival ? "Arrival" : "Delay"),
            new Paragraph(
                $"{DelayName} is the median over the normal beats. Bias, limits and r are those of the paired intervals"
                + (double.IsNaN(mean)
                    ? "."
                    : $"; r is {Phrases.Fixed(mean, 3)} ± {Phrases.Fixed(sd, 3)} (mean ± SD) over {count} recordings.")
                + " Pooled, r is higher, since hearts differ in rate."),
            Plots("All paired intervals", "ms", pooled),
        ];
    }

    private Block[] OtherMetrics(IEnumerable<MetricAgreement> metrics) =>
    [
        new Heading("The other metrics"),
        .. metrics.GroupBy(a => a.Metric.Group).Select(group => _tables.OfMetrics(group.Key, [.. group])),
    ];

    private FigureRow Plots(string subject, string unit, PairedValues values) =>
        new(210, _figures.Scatter(subject, unit, values), _figures.BlandAltman(subject, unit, values));
}
