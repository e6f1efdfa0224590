using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Sampling;

/// <summary>What a source needs of the machine: a bus, and GPIO pins by their settings' names.</summary>
internal sealed record Wiring(string DevicePath, IReadOnlyList<(string Name, int Number)> Pins);

/// <summary>A chip as the user has set it up. Making the plan touches no hardware.</summary>
/// <param name="Name">As on its data sheet.</param>
/// <param name="DevicePath">Its bus.</param>
/// <param name="Channels">They share a rate.</param>
/// <param name="Connect">Opens the bus, and sets the chip going. Throws <see cref="IOException"/> if it cannot.</param>
internal sealed record ChipPlan(string Name, string DevicePath, ChannelInfo[] Channels, Func<IChip> Connect)
{
    /// <summary>Its I2C address.</summary>
    public int? Address { get; init; }

    public bool HasOwnClock { get; init; }

    /// <summary>How long before it can be read a sample was measured, as the chip's filter delays it.</summary>
    public double DelaySeconds { get; init; }

    /// <summary>The pin that falls with each new sample.</summary>
    public int? ReadyPin { get; init; }

    /// <summary>The pins of an AD8232 that go high when an electrode of the first ECG channel is off.</summary>
    public (string Name, int Number)[] LeadOffPins { get; init; } = [];

    public string Description => $"{Name} on {DevicePath}{(Address is int address ? $" at 0x{address:X2}" : "")}";

    public Wiring Wiring => new(DevicePath, ReadyPin is int ready ? [("ready", ready), .. LeadOffPins] : LeadOffPins);
}
