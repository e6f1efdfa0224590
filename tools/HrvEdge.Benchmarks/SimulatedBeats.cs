using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;

namespace HrvEdge.Benchmarks;

internal static class SimulatedBeats
{
    /// <summary>Labelled beats at 75 bpm. One in a hundred is ectopic, so that there are holes to fill.</summary>
    public static SpanAnalyzer Lasting(TimeSpan duration)
    {
        var heart = new SimulatedHeart(new HeartOptions { BeatsPerMinute = 75, VentricularEctopics = 0.01 });
        var beats = new SpanAnalyzer();
        var labeller = new IntervalLabeller(beats);
        foreach (var beat in heart.Beats(duration.TotalSeconds))
        {
            labeller.Push((long)(beat.Seconds * 1e6));
        }

        labeller.Finish();

        // A withheld metric costs nothing, and would flatter the figure.
        return beats.Measure(AnalysisSettings.Default).Metrics is var metrics && (metrics["lf_hf"] is null || metrics["dfa_alpha2"] is null)
            ? throw new InvalidOperationException("The benchmark's beats do not give every metric.")
            : beats;
    }
}
