using System.IO.Ports;
using System.Text.RegularExpressions;
using HrvEdge.Analysis;

namespace HrvEdge.Devices.Links;

/// <summary>A serial port, a bound RFCOMM device or a pseudo-terminal, at 115200 baud, 8N1.</summary>
internal sealed partial class SerialLink : IByteLink
{
    private const int TimeoutMs = 5000;

    private readonly SerialPort _port;
    private readonly Stream _stream;
    private IOException? _fault;

    private SerialLink(SerialPort port) => (_port, _stream) = (port, port.BaseStream);

    public static IByteLink Open(string name)
    {
        if (BluetoothAddress().IsMatch(name))
        {
            throw new UsageException(
                $"A Bluetooth address cannot be opened directly: pair the device, run 'sudo rfcomm bind 0 {name} 1', "
                + "and give /dev/rfcomm0 in its place.");
        }

        if (!OperatingSystem.IsWindows() && !File.Exists(name))
        {
            throw new IOException($"There is no port {name}; plug the device in, or bind it with 'rfcomm bind'.");
        }

        var port = new SerialPort(name, 115200) { ReadTimeout = TimeoutMs, WriteTimeout = TimeoutMs };
        try
        {
            port.Open();
            return new SerialLink(port);
        }
        catch (Exception e) when (IsPortFault(e) || e is ArgumentException)
        {
            port.Dispose();
            throw new IOException(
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

    [GeneratedRegex("^[0-9A-Fa-f]{2}([:-][0-9A-Fa-f]{2}){5}$")]
    private static partial Regex BluetoothAddress();

    private IOException Broken(Exception cause) =>
        _fault = new($"The link on {_port.PortName} broke; check that the device is on and within reach.", cause);
}
