namespace HrvEdge.Devices.Sampling;

/// <summary>An <see cref="IConverter"/> or an <see cref="IBufferedChip"/>. Disposing puts it to rest.</summary>
internal interface IChip : IDisposable
{
    /// <summary>What it showed itself to be.</summary>
    string Identity { get; }
}

/// <summary>A chip that holds one sample. The host paces it, unless its plan has a ready pin.</summary>
internal interface IConverter : IChip
{
    /// <summary>
    /// Gives a code for each channel, or <see cref="SampleRows.LeadOff"/>. Throws <see cref="IOException"/> if the bus
    /// or the chip fails.
    /// </summary>
    void Convert(Span<int> codes);
}

/// <summary>A chip that collects its samples in a FIFO.</summary>
internal interface IBufferedChip : IChip
{
    /// <summary>Waits for some samples and adds them. Throws <see cref="IOException"/> at a fault.</summary>
    void Drain(ChipRows rows, CancellationToken cancellation);
}
