using HrvEdge.Analysis;
using HrvEdge.Analysis.Agreement;
using HrvEdge.Formats;
using MathNet.Numerics.Statistics;

namespace HrvEdge.Reports;

/// <summary>One recording of a study: what each side read, and how they compare.</summary>
internal sealed record StudiedRecording(InputSummary Reference, InputSummary Other, PairedBeats Beats, ResultPair Whole)
{
    public required int OnlyReference { get; init; }

    public required int OnlyOther { get; init; }
}

/// <summary>A comparison of two methods over one or more recordings.</summary>
internal sealed record Study
{
    /// <summary>The files or folders, fit to show.</summary>
    public required string Subject { get; init; }

    public required IReadOnlyList<StudiedRecording> Recordings { get; init; }

    public required (string? Reference, string? Other) Detectors { get; init; }

    public required AnalysisSettings Settings { get; init; }

    /// <summary>Whether both sides of each recording come from one file.</summary>
    public required bool OnOneClock { get; init; }

    /// <summary>
    /// The length of the windows that metrics are compared across; null if it is across whole recordings.
    /// </summary>
    public required TimeSpan? Window { get; init; }

    /// <summary>Of each window or recording.</summary>
    public required IReadOnlyList<ResultPair> Results { get; init; }

    /// <summary>The names of the files that could not be read.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    public string Units => Window is null ? "recordings" : "windows";

    /// <summary>Between two files the delay holds the difference of their clocks too.</summary>
    public bool DelayIsPulseArrival =>
        OnOneClock && Recordings.All(r => r is { Reference.Signal: "ecg", Other.Signal: "ppg" });

    public MetricAgreement[] Metrics() => MetricAgreement.Across(Results, Units);

    /// <summary>Over the recordings whose paired intervals have a correlation; NaN without two of them.</summary>
    public (int Count, double Mean, double Sd) IntervalCorrelation()
    {
        double[] r = [.. Recordings.Select(recording => recording.Beats.Intervals.R).Where(double.IsFinite)];
        return r.Length < 2 ? (r.Length, double.NaN, double.NaN) : (r.Length, r.Mean(), r.StandardDeviation());
    }
}
