using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Adc;

/// <summary>A converter that the host paces. Overruns and faults become gaps; stuck values are told.</summary>
internal sealed class PolledSource(
    IPolledConverter converter, string description, ChannelInfo[] channels, SourceOptions options) : Source(options)
{
    private const double BlockSeconds = 0.05;
    private const double StuckSeconds = 3;

    // A trouble is told again only after it has stayed away this long.
    private const double QuietSeconds = 60;

    private readonly double _hertz = channels[0].Rate.Hertz;
    private readonly Sampler _sampler = new(converter, channels[0].Rate.Hertz, options.Clock);

    public override IReadOnlyList<ChannelInfo> Channels => channels;

    public override string Description => description;

    public override SamplingHealth? Health => _sampler.Health;

    public override void Dispose()
    {
        converter.Dispose();
        base.Dispose();
    }

    protected override void Produce(ISampleSink sink, CancellationToken cancellation)
    {
        var rows = new SampleRows([.. Enumerable.Range(0, channels.Length)], sink);
        var held = new (int Code, long Since)[channels.Length];
        long nextDelivery = 0, quietOverruns = 0, quietFaults = 0;
        foreach (Reading reading in _sampler.Run(cancellation))
        {
            if (reading.Index > rows.Count)
            {
                rows.InsertGap(rows.Count, reading.Index - rows.Count);
                if (IsNews(ref quietOverruns, reading.Index))
                {
                    sink.OnNotice(
                        $"The host was too busy to read the {description} in time, which leaves a gap; if this goes "
                        + "on, lower --rate or run with 'chrt --fifo 50'.");
                }
            }

            if (reading.Fault is null)
            {
                rows.Add(reading.Codes);
                WatchForStuckValues(reading, held, sink);
            }
            else
            {
                rows.AddMissing(1);
                if (IsNews(ref quietFaults, reading.Index))
                {
                    sink.OnNotice(
                        $"Reading the {description} failed ({reading.Fault.TrimEnd('.')}); check the wiring.");
                }
            }

            if (reading.Index >= nextDelivery)
            {
                rows.Deliver();
                nextDelivery = reading.Index + (long)(BlockSeconds * _hertz);
            }
        }

        rows.Deliver();
    }

    private bool IsNews(ref long quietAt, long index)
    {
        bool isNews = index >= quietAt;
        quietAt = index + (long)(QuietSeconds * _hertz);
        return isNews;
    }

    private void WatchForStuckValues(Reading reading, (int Code, long Since)[] held, ISampleSink sink)
    {
        for (int channel = 0; channel < held.Length; channel++)
        {
            if (reading.Codes[channel] != held[channel].Code)
            {
                held[channel] = (reading.Codes[channel], reading.Index);
            }
            else if (reading.Index - held[channel].Since >= StuckSeconds * _hertz)
            {
                held[channel].Since = long.MaxValue;
                sink.OnNotice(
                    $"{channels[channel].Name} of the {description} has read {held[channel].Code} for "
                    + $"{StuckSeconds} s; check the sensor, the chip's supply and the wiring.");
            }
        }
    }
}
