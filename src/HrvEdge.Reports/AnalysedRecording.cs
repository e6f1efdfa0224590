using HrvEdge.Analysis;
using HrvEdge.Formats;

namespace HrvEdge.Reports;

/// <summary>What the report of one recording is made from. Its file must stay open while it is.</summary>
internal sealed record AnalysedRecording(
    BeatInput Source, InputSummary Input, SpanAnalyzer Beats, SpanAnalysis Span, HrvResult Result)
    : AnalysedSpan(Beats, Span, Result)
{
    public bool IsPulse => Input.Signal == "ppg";

    /// <summary>Each of the two steps is told its share done. To cancel, throw from them.</summary>
    public static AnalysedRecording Of(
        BeatInput input, AnalysisSettings settings, Action<double>? reading = null, Action<double>? measuring = null)
    {
        var beats = new SpanAnalyzer();
        InputSummary read = input.Read(beats, reading);
        SpanAnalysis span = beats.Analyze(settings, read.Start);
        return new AnalysedRecording(input, read, beats, span, span.Measure(measuring));
    }
}
