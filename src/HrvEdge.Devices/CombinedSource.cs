using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>Several sources as one. They share the instant of index 0, and so the time axis.</summary>
internal sealed class CombinedSource(Source[] parts, SourceOptions options) : Source(options with { Duration = null })
{
    public override IReadOnlyList<Source> Parts => parts;

    public override IReadOnlyList<ChannelInfo> Channels { get; } = [.. parts.SelectMany(part => part.Channels)];

    public override string Description => string.Join(" and ", parts.Select(part => part.Description));

    public override bool IsSimulated => parts.Any(part => part.IsSimulated);

    public override bool FollowsSpeed => parts.All(part => part.FollowsSpeed);

    /// <summary>That of the device that has lost most.</summary>
    public override SamplingHealth? Health => parts.Select(part => part.Health).MaxBy(health => health?.Overruns);

    public override void Dispose()
    {
        Array.ForEach(parts, part => part.Dispose());
        base.Dispose();
    }

    protected override void Produce(ISampleSink sink, CancellationToken cancellation)
    {
        double origin = Options.Clock.Seconds;
        double[] reached = new double[parts.Length];
        void Read(int part, ISampleSink inlet, CancellationToken stop)
        {
            parts[part].Origin = origin;
            var abreast = new Abreast(inlet, parts[part].Channels, reached, part, stop);
            parts[part].Read(Options.Speed > 1 ? abreast : inlet, stop);
            abreast.Reach(double.PositiveInfinity);
        }

        Relay.Run(
            [.. parts.Select((_, part) => (
                parts.Take(part).Sum(earlier => earlier.Channels.Count),
                new Action<ISampleSink, CancellationToken>((inlet, stop) => Read(part, inlet, stop))))],
            sink,
            cancellation);
    }

    /// <summary>Keeps a source that is faster than life from running ahead of the others.</summary>
    private sealed class Abreast(
        ISampleSink sink, IReadOnlyList<ChannelInfo> channels, double[] reached, int part, CancellationToken stop)
        : ISampleSink
    {
        private const double LeadSeconds = 5;
        private const int LookMs = 100;

        private readonly SampleTimes[] _times = [.. channels.Select(channel => new SampleTimes(channel.Hertz))];

        public void Reach(double seconds)
        {
            lock (reached)
            {
                reached[part] = seconds;
                Monitor.PulseAll(reached);
                while (double.IsFinite(seconds) && seconds > reached.Min() + LeadSeconds
                    && !stop.IsCancellationRequested)
                {
                    Monitor.Wait(reached, LookMs);
                }
            }
        }

        public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
        {
            Reach(_times[channel].SecondsAt(firstIndex));
            sink.OnSamples(channel, firstIndex, samples);
        }

        public void OnGap(int channel, long firstIndex, long count, GapCause cause)
        {
            Reach(_times[channel].SecondsAt(firstIndex));
            sink.OnGap(channel, firstIndex, count, cause);
        }

        public void OnRate(int channel, long index, long microhertz)
        {
            _times[channel].SetRate(index, microhertz);
            sink.OnRate(channel, index, microhertz);
        }

        public void OnFinding(int channel, Finding finding) => sink.OnFinding(channel, finding);

        public void OnNotice(string message) => sink.OnNotice(message);
    }
}
