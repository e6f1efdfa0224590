using System.Text;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.Tests.Links;

/// <summary>Lies between a host and a device, to watch what the host sends and to be narrowed or unplugged.</summary>
internal sealed class Cable(IByteLink device) : IByteLink
{
    public StringBuilder Sent { get; } = new();

    public int BytesPerRead { get; init; } = int.MaxValue;

    public Func<bool> IsBroken { get; init; } = () => false;

    /// <summary>The device does not learn that the link was closed, and keeps what it could not send.</summary>
    public bool HidesClosing { get; init; }

    private IByteLink Device => IsBroken() ? throw new LinkException("Unplugged.") : device;

    public int Read(Span<byte> buffer) => Device.Read(buffer[..Math.Min(buffer.Length, BytesPerRead)]);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        Device.Write(bytes);
        Sent.Append(Encoding.Latin1.GetString(bytes));
    }

    public void Dispose() => (HidesClosing ? null : device)?.Dispose();
}
