using BenchmarkDotNet.Attributes;
using HrvEdge.Analysis;

namespace HrvEdge.Benchmarks;

/// <summary>Every metric of days of beats, whose cost should grow in proportion.</summary>
public class LongSpanBenchmarks
{
    private SpanAnalyzer _beats = new();

    [Params(1, 10)]
    public int Days { get; set; }

    [GlobalSetup]
    public void Simulate() => _beats = SimulatedBeats.Lasting(TimeSpan.FromDays(Days));

    [Benchmark]
    public HrvResult WholeSpan() => _beats.Measure(AnalysisSettings.Default);
}
