using System.Device.Spi;
using HrvEdge.Analysis;
using HrvEdge.Devices.Links;
using UnitsNet;

namespace HrvEdge.Devices;

/// <summary>What the user asked of a source. Where a value is null, the source chooses.</summary>
internal sealed record SourceOptions
{
    /// <summary>The inputs to read and what each measures, such as <c>1=ecg,2=ppg</c>.</summary>
    public string? Channels { get; init; }

    public Frequency? Rate { get; init; }

    /// <summary>How many times faster than life a replay or simulation runs; infinite for no waiting.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Where the source ends, counted in samples and gaps.</summary>
    public TimeSpan? Duration { get; init; }

    public SourceClock Clock { get; init; } = new();

    public Func<SpiConnectionSettings, SpiDevice> OpenSpi { get; init; } = SpiDevice.Create;

    public Func<LinkAddress, IByteLink> OpenLink { get; init; } = address => address.Open();

    /// <summary>The rate asked for, which must lie within the source's limits.</summary>
    public double Hertz(string source, double usual, double least, double most)
    {
        double hertz = Rate?.Hertz ?? usual;
        return hertz >= least && hertz <= most
            ? hertz
            : throw new UsageException($"{source} takes a --rate from {least} to {most} Hz, not {hertz}.");
    }
}
