using System.IO.Ports;

namespace HrvEdge.Devices.Links;

/// <summary>A serial port, a bound RFCOMM device or a pseudo-terminal, with 8 bits, no parity and 1 stop bit.</summary>
internal sealed class SerialLink : IByteLink
{
    private const int TimeoutMs = 5000;

    private readonly SerialPort _port;
    private readonly Stream _stream;
    private LinkException? _fault;

    private SerialLink(SerialPort port) => (_port, _stream) = (port, port.BaseStream);

    public static IByteLink Open(string name, int baud)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(name))
        {
            throw new LinkException($"There is no port {name}; plug the device in, and look in /dev/serial/by-id.");
        }

        var port = new SerialPort(name, baud) { ReadTimeout = TimeoutMs, WriteTimeout = TimeoutMs };
        try
        {
            port.Open();
            RaiseControlLines(port);
            return new SerialLink(port);
        }
        catch (Exception e) when (IsPortFault(e) || e is ArgumentException)
        {
            port.Dispose();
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
            return _port.BytesToRead == 0 ? 0 : _stream.Read(buffer);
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

    private LinkException Broken(Exception cause) => _fault = LinkException.Broke(_port.PortName, cause);
}
