using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace HrvEdge.Devices.Links;

/// <summary>A Linux stream socket by way of libc, for an address family that .NET's own sockets refuse.</summary>
internal sealed class RawSocket(SafeFileHandle handle, string name) : IByteLink
{
    public const int TimedOut = 110;

    private const int ConnectMs = 15_000;
    private const int Interrupted = 4, TryAgain = 11, InProgress = 115;

    // SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, then MSG_NOSIGNAL, POLLOUT, SOL_SOCKET and SO_ERROR.
    private const int SocketType = 0x1 | 0x800 | 0x80000;
    private const int NoSignal = 0x4000, Writable = 4, SocketLevel = 1, PendingError = 4;

    private int Descriptor => (int)handle.DangerousGetHandle();

    /// <summary>Connects to a <c>sockaddr</c>, whose first two bytes name its family.</summary>
    /// <exception cref="Win32Exception">With the system's error number.</exception>
    public static IByteLink Connect(string name, int protocol, byte[] address)
    {
        int descriptor = socket(BitConverter.ToUInt16(address), SocketType, protocol);
        if (descriptor < 0)
        {
            throw new Win32Exception(Marshal.GetLastPInvokeError());
        }

        var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        int error = connect(descriptor, address, address.Length) == 0 ? 0 : Marshal.GetLastPInvokeError();
        if ((error == InProgress ? AwaitConnection(descriptor) : error) is not 0 and int fault)
        {
            handle.Dispose();
            throw new Win32Exception(fault);
        }

        return new RawSocket(handle, name);
    }

    public int Read(Span<byte> buffer)
    {
        int count = (int)recv(Descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length, 0);
        return count > 0 ? count
            : count < 0 && Marshal.GetLastPInvokeError() is TryAgain or Interrupted ? 0
            : throw LinkException.Broke(name);
    }

    // Commands are a few bytes, so a socket with no room for one is dead.
    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (send(Descriptor, ref MemoryMarshal.GetReference(bytes), bytes.Length, NoSignal) != bytes.Length)
        {
            throw LinkException.Broke(name);
        }
    }

    public void Dispose() => handle.Dispose();

    private static int AwaitConnection(int descriptor)
    {
        var watched = new PollEntry(descriptor, Writable, 0);
        int ready, length = sizeof(int);
        do
        {
            ready = poll(ref watched, 1, ConnectMs);
        }
        while (ready < 0 && Marshal.GetLastPInvokeError() == Interrupted);

        return ready > 0 && getsockopt(descriptor, SocketLevel, PendingError, out int error, ref length) == 0
            ? error
            : TimedOut;
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int socket(int family, int type, int protocol);

    [DllImport("libc", SetLastError = true)]
    private static extern int connect(int descriptor, byte[] address, int length);

    [DllImport("libc", SetLastError = true)]
    private static extern int poll(ref PollEntry entry, nuint count, int milliseconds);

    [DllImport("libc")]
    private static extern int getsockopt(int descriptor, int level, int option, out int value, ref int length);

    [DllImport("libc", SetLastError = true)]
    private static extern nint recv(int descriptor, ref byte bytes, nint count, int flags);

    [DllImport("libc")]
    private static extern nint send(int descriptor, ref byte bytes, nint count, int flags);

    private readonly record struct PollEntry(int Descriptor, short Events, short ReturnedEvents);
}
