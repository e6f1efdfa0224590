using HrvEdge.Analysis;

namespace HrvEdge.Devices.Links;

/// <summary>
/// A stream of bytes to and from a device. Once it is broken, calls throw <see cref="LinkException"/>.
/// </summary>
internal interface IByteLink : IDisposable
{
    /// <summary>Takes the bytes that have arrived, if any, without waiting for more.</summary>
    int Read(Span<byte> buffer);

    void Write(ReadOnlySpan<byte> bytes);
}

/// <summary>A fault of a link or its device, which connecting again may mend.</summary>
internal sealed class LinkException(string message, Exception? cause = null) : HrvEdgeException(message, cause)
{
    public static LinkException Broke(string name, Exception? cause = null) =>
        new($"The link on {name} broke; check that the device is on and within reach.", cause);
}
