using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Timing;

namespace HrvEdge.Devices;

/// <summary>How well a device, or the host that paces it, keeps time.</summary>
/// <param name="RateHz">Samples taken per second of the monotonic clock.</param>
/// <param name="JitterMs">How much the samples scatter in time: as taken, or as a device's clock is seen.</param>
/// <param name="Overruns">Samples that were lost one by one, to a late host or on the link.</param>
internal sealed record SamplingHealth(double RateHz, double JitterMs, long Overruns);

/// <summary>What every source of <see cref="Sources"/> shares: it describes itself, and ends at the duration.</summary>
internal abstract class Source(SourceOptions options) : ISampleSource
{
    private volatile TimedRows? _timedRows;

    public abstract IReadOnlyList<ChannelInfo> Channels { get; }

    /// <summary>A few words for the user, such as "bioPLUX on /dev/rfcomm0".</summary>
    public abstract string Description { get; }

    public virtual bool IsSimulated => false;

    /// <summary>Whether it is paced by <see cref="SourceOptions.Speed"/>, as no sensor is.</summary>
    public virtual bool FollowsSpeed => false;

    /// <summary>What the device showed itself to be, where it can.</summary>
    public virtual string? Identity => null;

    /// <summary>The sources that it is made of, or itself alone.</summary>
    public virtual IReadOnlyList<Source> Parts => [this];

    /// <summary>Null until a device has been measured. Any thread may read it.</summary>
    public virtual SamplingHealth? Health => _timedRows?.Health;

    /// <summary>Whether the device paces its samples, and not the host. It is known once reading has begun.</summary>
    public bool HasOwnClock => _timedRows is not null;

    /// <summary>The clock's time at index 0, where several sources share an axis. It is set before reading.</summary>
    public double? Origin { get; set; }

    /// <summary>
    /// How long before reading began the first sample was taken, as when a device was heard while it was opened. It is
    /// known when the sink gets that sample.
    /// </summary>
    public virtual double LeadSeconds => _timedRows?.LeadSeconds ?? 0;

    protected SourceOptions Options { get; } = options;

    public virtual void Read(ISampleSink sink, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        sink = Options.Duration is { } duration ? new DurationLimit(sink, Channels, duration, stop) : sink;
        Produce(sink, stop.Token);
    }

    public virtual void Dispose()
    {
    }

    /// <summary>The rows for a device with a clock of its own, whose error they measure and pass on.</summary>
    protected TimedRows TimeRows(int[] places, ISampleSink sink) =>
        _timedRows = new TimedRows(places, sink, Channels[0].Hertz, Options.Clock, Origin)
        {
            // Findings carry the device's own times, which must stay where they are among the indices.
            KeepsIndices = !Channels[0].HasSamples,
        };

    /// <summary>Feeds the sink on the calling thread, and returns when the source ends or is cancelled.</summary>
    protected abstract void Produce(ISampleSink sink, CancellationToken cancellation);
}
