using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Telemetry.Channels;

namespace HrvEdge.Cli.Doctor;

/// <summary>Listens to a source for a short while, through the pipeline that a run would use.</summary>
internal sealed class Audition(ChannelPlan[] plans) : ISampleSink
{
    public HeardChannel[] Channels { get; } = Array.ConvertAll(plans, plan => new HeardChannel(plan));

    public List<string> Notices { get; } = [];

    public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        Channels[channel].Pipeline.Push(samples);
        Channels[channel].Samples.AddRange(samples);
        Channels[channel].Count += samples.Length;
    }

    public void OnGap(int channel, long firstIndex, long count, GapCause cause)
    {
        Channels[channel].Pipeline.Skip(count, cause);
        Channels[channel].Count += count;
        Channels[channel].Lost += cause == GapCause.Missing ? count : 0;
    }

    public void OnRate(int channel, long index, long microhertz) =>
        Channels[channel].Pipeline.SetRate(index, microhertz);

    public void OnFinding(int channel, Finding finding) => Channels[channel].Pipeline.Push(finding);

    public void OnNotice(string message) => Notices.Add(message);
}

internal sealed class HeardChannel
{
    public HeardChannel(ChannelPlan plan) =>
        (Plan, Pipeline) = (plan, new ChannelPipeline(plan.Info, Beats, plan.Detector));

    public ChannelPlan Plan { get; }

    public ChannelPipeline Pipeline { get; }

    public SpanAnalyzer Beats { get; } = new();

    public List<int> Samples { get; } = [];

    /// <summary>Of samples and gaps together.</summary>
    public long Count { get; set; }

    public long Lost { get; set; }
}
