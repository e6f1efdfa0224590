using HrvEdge.Core;
using UnitsNet;

namespace HrvEdge.Analysis.Signals;

/// <summary>One stream of integer samples, each within ±2^23 of the middle of the channel's range.</summary>
/// <param name="Name">What the device or file calls it.</param>
/// <param name="Kind">What it measures.</param>
/// <param name="Rate">Its nominal sampling rate.</param>
public sealed record ChannelInfo(string Name, SignalKind Kind, Frequency Rate)
{
    /// <summary>The voltage of one count, where that is known.</summary>
    public ElectricPotential? Resolution { get; init; }

    /// <summary>The count that stands for zero.</summary>
    public int Baseline { get; init; }

    /// <summary>False for a sensor that finds the beats by itself, and sends a <see cref="Finding"/> for each.</summary>
    public bool HasSamples { get; init; } = true;
}
