namespace HrvEdge.Devices.Adc;

/// <summary>A converter with no clock of its own, which measures when it is asked.</summary>
internal interface IPolledConverter : IDisposable
{
    /// <summary>Measures each channel once. Throws <see cref="IOException"/> if the bus or the chip fails.</summary>
    void Convert(Span<int> codes);
}
