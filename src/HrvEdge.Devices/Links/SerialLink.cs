using System.IO.Ports;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace HrvEdge.Devices.Links;

/// <summary>A serial port, a bound RFCOMM device or a pseudo-terminal, with 8 bits, no parity and 1 stop bit.</summary>
internal sealed class SerialLink : IByteLink
{
    private const int TimeoutMs = 5000;

    // O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC
    private const int OpenFlags = 0x100 | 0x800 | 0x80000;

    private readonly SerialPort _port;
    private readonly Stream _stream;

    // On Linux, reading through the port keeps a thread of its own waking every millisecond. This does not.
    private readonly SafeFileHandle _direct;
    private LinkException? _fault;

    private SerialLink(SerialPort port, SafeFileHandle direct) =>
        (_port, _stream, _direct) = (port, port.BaseStream, direct);

    public static IByteLink Open(string name, int baud)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(name))
        {
            throw new LinkException($"There is no port {name}; plug the device in, and look in /dev/serial/by-id.");
        }

        // First, since the port shuts out all who come after it.
        var direct = new SafeFileHandle(
            OperatingSystem.IsLinux() ? open(Encoding.UTF8.GetBytes(name + '\0'), OpenFlags) : -1, ownsHandle: true);
        var port = new SerialPort(name, baud) { ReadTimeout = TimeoutMs, WriteTimeout = TimeoutMs };
        try
        {
            port.Open();
            RaiseControlLines(port);
            return new SerialLink(port, direct);
        }
        catch (Exception e) when (IsPortFault(e) || e is ArgumentException)
        {
            port.Dispose();
            direct.Dispose();
            throw new LinkException(
                $"{name} does not open as a serial port ({e.GetBaseException().Message.TrimEnd('.')}); check that the "
                + "device is on, that no other program uses it, and that you are in the group 'dialout'.",
                e);
        }
    }

    public int Read(Span<byte> buffer)
    {
        try
        {
            return !_direct.IsInvalid ? ReadDirect(buffer) : _port.BytesToRead == 0 ? 0 : _stream.Read(buffer);
        }
        catch (Exception e) when (IsPortFault(e))
        {
            throw Broken(e);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        // After a fault, the port would let a write wait for its whole timeout.
        if (_fault is not null)
        {
            throw _fault;
        }

        try
        {
            _stream.Write(bytes);
        }
        catch (Exception e) when (IsPortFault(e))
        {
            throw Broken(e);
        }
    }

    public void Dispose()
    {
        _direct.Dispose();
        try
        {
            // The stream goes first: closing the port flushes it, which never returns once the device has gone.
            _stream.Dispose();
            _port.Dispose();
        }
        catch (Exception e) when (IsPortFault(e))
        {
            // It is closed all the same.
        }
    }

    private static bool IsPortFault(Exception e) =>
        e is IOException or UnauthorizedAccessException or InvalidOperationException or TimeoutException;

    // A board with native USB sends nothing until these say that a program listens. Not every port has them.
    private static void RaiseControlLines(SerialPort port)
    {
        try
        {
            (port.DtrEnable, port.RtsEnable) = (true, true);
        }
        catch (IOException)
        {
        }
    }

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern nint read(int descriptor, ref byte bytes, nint count);

    [DllImport("libc")]
    private static extern int isatty(int descriptor);

    // A port whose device has gone reads as empty, but is no longer a terminal.
    private int ReadDirect(Span<byte> buffer)
    {
        int descriptor = (int)_direct.DangerousGetHandle();
        return read(descriptor, ref buffer[0], buffer.Length) is > 0 and nint count ? (int)count
            : isatty(descriptor) == 1 ? 0
            : throw new IOException("The port has hung up.");
    }

    private LinkException Broken(Exception cause) => _fault = LinkException.Broke(_port.PortName, cause);
}
