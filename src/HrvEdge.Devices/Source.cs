using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>How well the host keeps time for a converter that has no clock of its own.</summary>
/// <param name="RateHz">Samples taken per second of the monotonic clock.</param>
/// <param name="JitterMs">The standard deviation of how late the samples were taken.</param>
/// <param name="Overruns">Samples that were not taken because their time had passed.</param>
internal sealed record SamplingHealth(double RateHz, double JitterMs, long Overruns);

/// <summary>What every source of <see cref="Sources"/> shares: it describes itself, and ends at the duration.</summary>
internal abstract class Source(SourceOptions options) : ISampleSource
{
    public abstract IReadOnlyList<ChannelInfo> Channels { get; }

    /// <summary>A few words for the user, such as "bioPLUX on /dev/rfcomm0".</summary>
    public abstract string Description { get; }

    public virtual bool IsSimulated => false;

    /// <summary>Null unless the host paces the samples and has measured itself. Any thread may read it.</summary>
    public virtual SamplingHealth? Health => null;

    protected SourceOptions Options { get; } = options;

    public void Read(ISampleSink sink, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        sink = Options.Duration is { } duration ? new DurationLimit(sink, Channels, duration, stop) : sink;
        Produce(sink, stop.Token);
    }

    public virtual void Dispose()
    {
    }

    /// <summary>Feeds the sink on the calling thread, and returns when the source ends or is cancelled.</summary>
    protected abstract void Produce(ISampleSink sink, CancellationToken cancellation);
}
