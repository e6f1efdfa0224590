using System.Net.Sockets;

namespace HrvEdge.Devices.Links;

internal sealed class TcpLink(Socket socket, string name) : IByteLink
{
    private const int TimeoutMs = 5000;

    public static IByteLink Open(LinkAddress.Tcp address)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = TimeoutMs };
        try
        {
            using var limit = new CancellationTokenSource(TimeoutMs);
            socket.ConnectAsync(address.Host, address.Number, limit.Token).AsTask().GetAwaiter().GetResult();
            return new TcpLink(socket, address.Name);
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException or ArgumentException)
        {
            socket.Dispose();
            throw new LinkException(
                $"Nothing answers at {address.Name} ({(e is OperationCanceledException ? "timed out" : e.Message)}); "
                + "check the address, that the program there has TCP/IP switched on, and its firewall.",
                e);
        }
    }

    public int Read(Span<byte> buffer)
    {
        try
        {
            // A socket that is readable and gives nothing has been closed.
            return !socket.Poll(0, SelectMode.SelectRead) ? 0
                : socket.Receive(buffer) is > 0 and int count ? count
                : throw LinkException.Broke(name);
        }
        catch (SocketException e)
        {
            throw LinkException.Broke(name, e);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            socket.Send(bytes);
        }
        catch (SocketException e)
        {
            throw LinkException.Broke(name, e);
        }
    }

    public void Dispose() => socket.Dispose();
}
