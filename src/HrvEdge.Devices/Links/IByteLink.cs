namespace HrvEdge.Devices.Links;

/// <summary>A stream of bytes to and from a device. Once it is broken, calls throw <see cref="IOException"/>.</summary>
internal interface IByteLink : IDisposable
{
    /// <summary>Takes the bytes that have arrived, if any, without waiting for more.</summary>
    int Read(Span<byte> buffer);

    void Write(ReadOnlySpan<byte> bytes);
}
