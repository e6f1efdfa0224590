using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Spi;
using HrvEdge.Analysis;
using HrvEdge.Devices.Gpio;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices;

/// <summary>What the user asked of a source. Where a value is null, the source chooses.</summary>
internal sealed record SourceOptions
{
    /// <summary>The inputs to read and what each measures, such as <c>1=ecg,2=ppg</c>.</summary>
    public string? Channels { get; init; }

    public double? RateHz { get; init; }

    /// <summary>How many times faster than life a replay or simulation runs; infinite for no waiting.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Where the source ends, on its time axis.</summary>
    public TimeSpan? Duration { get; init; }

    public SourceClock Clock { get; init; } = new();

    public Func<SpiConnectionSettings, SpiDevice> OpenSpi { get; init; } = DeviceFiles.OpenSpi;

    public Func<I2cConnectionSettings, I2cDevice> OpenI2c { get; init; } = DeviceFiles.OpenI2c;

    public Func<GpioController> OpenGpio { get; init; } = () => GpioDrivers.Open(out _);

    public Func<LinkAddress, IByteLink> OpenLink { get; init; } = address => address.Open();

    /// <summary>The rate asked for, which must lie within the source's limits.</summary>
    public double Hertz(string source, double usual, double least, double most)
    {
        double hertz = RateHz ?? usual;
        return hertz >= least && hertz <= most
            ? hertz
            : throw new UsageException($"{source} takes a --rate from {least} to {most} Hz, not {hertz}.");
    }

    /// <summary>The rate asked for, which must be one of the source's.</summary>
    public int HertzAmong(string source, int usual, params int[] rates) =>
        (RateHz ?? usual) is double hertz && rates.Any(rate => rate == hertz)
            ? (int)hertz
            : throw new UsageException(
                $"{source} takes a --rate of {string.Join(", ", rates[..^1])} or {rates[^1]} Hz, not {RateHz}.");
}
