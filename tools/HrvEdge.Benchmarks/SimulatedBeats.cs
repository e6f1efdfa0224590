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
        foreach (double seconds in heart.Beats(duration.TotalSeconds).Select(beat => beat.Seconds))
        {
            labeller.Push((long)(seconds * 1e6));
        }

        labeller.Finish();

        // A withheld metric costs nothing, and would flatter the figure.
        HrvResult result = beats.Measure(AnalysisSettings.Default);
        return result.Metrics["lf_hf"] is null || result.Metrics["dfa_alpha2"] is null
            ? throw new InvalidOperationException("The benchmark's beats give no spectrum or no patterns.")
            : beats;
    }
}
