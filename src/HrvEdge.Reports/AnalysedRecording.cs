using HrvEdge.Analysis;
using HrvEdge.Analysis.Quality;
using HrvEdge.Core;
using HrvEdge.Formats;

namespace HrvEdge.Reports;

/// <summary>
/// What the figures and the report of one recording are made from. Its file must stay open while they are.
/// </summary>
internal sealed record AnalysedRecording(
    BeatInput Source, InputSummary Input, SpanAnalyzer Beats, SpanAnalysis Span, HrvResult Result)
{
    public bool IsPulse => Input.Signal == "ppg";

    /// <summary>The value of a metric that was given.</summary>
    public double this[string key] => Result.Metrics[key]!.Value;

    /// <summary>Why a metric is withheld, and with it every figure that rests on it; or null.</summary>
    public string? Withheld(string key) => Result.Withheld.GetValueOrDefault(key);

    /// <summary>The span cut at each change of state, in seconds.</summary>
    public List<(SignalState State, double FromS, double ToS)> Stretches()
    {
        ReadOnlySpan<StateChange> states = Beats.States;
        List<(SignalState, double, double)> stretches = [];
        for (int i = 0; i < states.Length; i++)
        {
            double from = Math.Max(Span.Start.TotalSeconds, states[i].TimeUs / 1e6);
            double to =
                Math.Min(Span.End.TotalSeconds, i + 1 < states.Length ? states[i + 1].TimeUs / 1e6 : double.MaxValue);
            if (to > from)
            {
                stretches.Add((states[i].State, from, to));
            }
        }

        return stretches;
    }
}
