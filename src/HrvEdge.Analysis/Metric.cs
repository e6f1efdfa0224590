using HrvEdge.Analysis.Metrics;

namespace HrvEdge.Analysis;

/// <summary>One row of the <see cref="MetricTable"/>.</summary>
public sealed record Metric
{
    internal const string TooSteady = "the intervals vary too little to define it";

    internal Metric(
        string key, string label, string unit, string explanation, Needs needs, Func<SpanAnalysis, double> compute) =>
        (Key, Label, Unit, Explanation, Needs, Compute) = (key, label, unit, explanation, needs, compute);

    /// <summary>Its name in JSON, CSV and MQTT.</summary>
    public string Key { get; }

    public string Label { get; }

    /// <summary>Empty for a count or a ratio.</summary>
    public string Unit { get; }

    public string Explanation { get; }

    /// <summary>The heading that it is shown under.</summary>
    public string Group { get; internal init; } = "";

    /// <summary>It is withheld from a span that falls short of this by more than a tenth.</summary>
    public TimeSpan LeastDuration => TimeSpan.FromSeconds(Needs.Seconds);

    internal Needs Needs { get; }

    /// <summary>Called only when the needs are met. A result that is not finite is withheld.</summary>
    internal Func<SpanAnalysis, double> Compute { get; }

    /// <summary>The reason to give when the result is not finite.</summary>
    internal string WhenUndefined { get; init; } = TooSteady;
}
