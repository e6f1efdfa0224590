using HrvEdge.Analysis;
using HrvEdge.Analysis.Quality;
using HrvEdge.Core;

namespace HrvEdge.Reports;

/// <summary>What figures are made from, whether the beats come from a file or from a live device.</summary>
internal record AnalysedSpan(SpanAnalyzer Beats, SpanAnalysis Span, HrvResult Result)
{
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
