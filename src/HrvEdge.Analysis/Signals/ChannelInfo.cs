using HrvEdge.Core;
using UnitsNet;

namespace HrvEdge.Analysis.Signals;

/// <summary>One stream of integer samples, each within ±2^23 of the middle of the channel's range.</summary>
public sealed record ChannelInfo
{
    /// <param name="name">What the device or file calls it.</param>
    /// <param name="kind">What it measures.</param>
    /// <param name="rate">Its nominal sampling rate.</param>
    public ChannelInfo(string name, SignalKind kind, Frequency rate)
        : this(name, kind, rate.Hertz)
    {
    }

    // The product itself keeps to plain numbers: any use of UnitsNet adds megabytes and slows every start.
    internal ChannelInfo(string name, SignalKind kind, double hertz) => (Name, Kind, Hertz) = (name, kind, hertz);

    public string Name { get; init; }

    public SignalKind Kind { get; init; }

    public Frequency Rate => Frequency.FromHertz(Hertz);

    /// <summary>The voltage of one count, where that is known.</summary>
    public ElectricPotential? Resolution
    {
        get => VoltsPerCount is double volts ? ElectricPotential.FromVolts(volts) : null;
        init => VoltsPerCount = value?.Volts;
    }

    /// <summary>The count that stands for zero.</summary>
    public int Baseline { get; init; }

    /// <summary>False for a sensor that finds the beats by itself, and sends a <see cref="Finding"/> for each.</summary>
    internal bool HasSamples { get; init; } = true;

    internal double Hertz { get; init; }

    internal double? VoltsPerCount { get; init; }

    public override string ToString() => FormattableString.Invariant($"{Name}: {Kind} at {Hertz} Hz");
}
