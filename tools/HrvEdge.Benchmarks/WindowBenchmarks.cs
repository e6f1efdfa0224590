using BenchmarkDotNet.Attributes;
using HrvEdge.Analysis;

namespace HrvEdge.Benchmarks;

/// <summary>Every metric of five minutes of beats.</summary>
public class WindowBenchmarks
{
    private readonly SpanAnalyzer _beats = SimulatedBeats.Lasting(TimeSpan.FromMinutes(5));
    private AnalysisSettings _settings = AnalysisSettings.Default;

    [Params("default", "kubios", "medeiros", "chang", "ecglab", "miranda")]
    public string Preset
    {
        get => _settings.Preset;
        set => _settings = AnalysisSettings.FromPreset(value);
    }

    [Benchmark]
    public HrvResult FiveMinutes() => _beats.Measure(_settings);
}
