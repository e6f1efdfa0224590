using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Devices;

/// <summary>Any source of <c>hrvedge run</c>, for use in another program.</summary>
public sealed class Sensor : IDisposable
{
    private readonly Source _source;

    private Sensor(Source source) => _source = source;

    /// <summary>One plain sentence for the user, such as that the link was lost or is back.</summary>
    public event EventHandler<string>? Notice;

    public IReadOnlyList<ChannelInfo> Channels => _source.Channels;

    /// <param name="source">As for <c>--source</c>, such as <c>simulate</c> or <c>mcp3208:rate=500,ecg=1</c>.</param>
    /// <exception cref="HrvEdgeException">There is no such source, or its device is absent.</exception>
    public static Sensor Open(string source) => new(Sources.Open(source, new SourceOptions()));

    /// <summary>
    /// Gives each channel's beats to the sink that <paramref name="sinkFor"/> makes for it, on the calling thread,
    /// until the source ends or is cancelled. Call it once.
    /// </summary>
    public void Read(Func<ChannelInfo, IBeatSink> sinkFor, CancellationToken cancellation = default)
    {
        ChannelPipeline[] pipelines = [.. Channels.Select(channel => new ChannelPipeline(channel, sinkFor(channel)))];
        _source.Read(new Sink(this, pipelines), cancellation);
        Array.ForEach(pipelines, pipeline => pipeline.Finish());
    }

    public void Dispose() => _source.Dispose();

    private sealed class Sink(Sensor sensor, ChannelPipeline[] pipelines) : ISampleSink
    {
        public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples) =>
            pipelines[channel].Push(samples);

        public void OnGap(int channel, long firstIndex, long count, GapCause cause) =>
            pipelines[channel].Skip(count, cause);

        public void OnRate(int channel, long index, long microhertz) => pipelines[channel].SetRate(index, microhertz);

        public void OnFinding(int channel, Finding finding) => pipelines[channel].Push(finding);

        public void OnNotice(string message) => sensor.Notice?.Invoke(sensor, message);
    }
}
