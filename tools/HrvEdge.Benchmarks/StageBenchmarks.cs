using BenchmarkDotNet.Attributes;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Filters;
using HrvEdge.Devices.Simulation;

namespace HrvEdge.Benchmarks;

/// <summary>The cost of one sample, up to the end of each stage. Each includes the stages before it.</summary>
public class StageBenchmarks
{
    private const int Samples = 120_000;

    private int[][] _ticks = [];
    private int[] _resampled = [];
    private Resampler? _resampler;
    private EcgTrace? _trace;
    private ChannelPipeline? _ecg;

    [Params(250, 1000)]
    public int Hertz { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        SampleRate rate = SampleRate.FromHertz(Hertz);
        int tick = rate.SamplesIn(80);
        _ticks =
            [.. new SimulatedHeart(new HeartOptions()).Samples(SignalKind.Ecg, Hertz, Samples / Hertz).Chunk(tick)];
        _resampler = new Resampler(rate, SampleRate.FromHertz(Traits.Ecg.Hertz), cornerHertz: 40, tick);
        _resampled = new int[_resampler.MostOutputs(tick)];
        _trace = new EcgTrace(rate, tick);
        _ecg = new ChannelPipeline(new ChannelInfo("ECG", SignalKind.Ecg, Hertz), new BeatFanOut());
    }

    [Benchmark(OperationsPerInvoke = Samples)]
    public void Resampled() => Array.ForEach(_ticks, tick => _resampler!.Convert(tick, tick.Length, 0, _resampled));

    [Benchmark(OperationsPerInvoke = Samples)]
    public void Filtered() => Array.ForEach(_ticks, tick => _trace!.Push(tick, tick.Length));

    [Benchmark(OperationsPerInvoke = Samples)]
    public void LabelledBeats() => Array.ForEach(_ticks, tick => _ecg!.Push(tick));
}
