using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Analysis;

/// <summary>Keeps a channel's beats, to analyse the whole recording or any part of it under any settings.</summary>
public sealed class SpanAnalyzer : IBeatSink
{
    private readonly BeatLog _log = new();
    private long _settledUs;

    internal ReadOnlySpan<Beat> Beats => _log.Beats(0, long.MaxValue);

    internal ReadOnlySpan<StateChange> States => _log.States(0, long.MaxValue);

    public void OnBeat(Beat beat) => _log.Add(beat);

    public void OnState(long timeUs, SignalState state) => _log.Add(timeUs, state);

    public void OnSettled(long timeUs) => _settledUs = Math.Max(_settledUs, timeUs);

    /// <summary>The HRV of a span, by default everything. It equals that of a window with the same edges.</summary>
    /// <exception cref="UsageException">The settings conflict.</exception>
    public HrvResult Measure(AnalysisSettings settings, TimeSpan? start = null, TimeSpan? end = null) =>
        Analyze(settings, start, end).Measure();

    /// <summary>
    /// The result of each whole window from the start of a span, for trends. Computed as they are read.
    /// </summary>
    internal IEnumerable<HrvResult> Trend(SpanAnalysis span, TimeSpan window)
    {
        for (TimeSpan start = span.Start; start + window <= span.End; start += window)
        {
            yield return Measure(span.Settings, start, start + window);
        }
    }

    /// <summary>A span with the detail behind its numbers.</summary>
    internal SpanAnalysis Analyze(AnalysisSettings settings, TimeSpan? start = null, TimeSpan? end = null)
    {
        long startUs = Math.Max(0, start?.ToMicroseconds() ?? 0);
        long limitUs = Math.Max(startUs, end?.ToMicroseconds() ?? long.MaxValue);
        long endUs = Math.Clamp(_settledUs, startUs, limitUs);
        return new SpanAnalysis(
            _log.Beats(startUs, limitUs), _log.States(startUs, endUs), startUs, endUs, settings.Checked());
    }
}
