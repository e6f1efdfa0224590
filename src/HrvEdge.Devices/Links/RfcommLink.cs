using System.ComponentModel;
using HrvEdge.Analysis;

namespace HrvEdge.Devices.Links;

/// <summary>The serial profile of a paired Bluetooth device, on RFCOMM channel 1.</summary>
internal static class RfcommLink
{
    private const ushort BluetoothFamily = 31;
    private const int RfcommProtocol = 3;
    private const byte Channel = 1;

    /// <param name="mac">Six bytes in hexadecimal, with colons between.</param>
    /// <param name="connect">See <see cref="RawSocket.Connect"/>.</param>
    public static IByteLink Open(string mac, Func<string, int, byte[], IByteLink> connect)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new UsageException($"Only Linux opens {mac} by its address; pair it and give its serial port.");
        }

        // A sockaddr_rc has the address backwards, and a byte of padding.
        byte[] address = Convert.FromHexString(mac.Replace(":", ""));
        Array.Reverse(address);
        try
        {
            return connect(mac, RfcommProtocol, [.. BitConverter.GetBytes(BluetoothFamily), .. address, Channel, 0]);
        }
        catch (Win32Exception e)
        {
            throw new LinkException($"Bluetooth cannot reach {mac} ({e.Message}); {Cure(e.NativeErrorCode, mac)}.", e);
        }
    }

    private static string Cure(int error, string mac) => error switch
    {
        // EPROTONOSUPPORT, EAFNOSUPPORT
        93 or 97 => "install 'bluez', and in a service let RestrictAddressFamilies include AF_BLUETOOTH",

        // ENODEV, EADDRNOTAVAIL, ENETDOWN, EHOSTUNREACH, ERFKILL
        19 or 99 or 100 or 113 or 132 =>
            "switch the adapter on with 'rfkill unblock bluetooth' and 'bluetoothctl power on'",

        // EPERM, EACCES, EBADE, ECONNREFUSED
        1 or 13 or 52 or 111 => $"pair it with 'bluetoothctl pair {mac}', and close any other program that uses it",

        // EBUSY, EALREADY
        16 or 114 => "close the other program that uses it, or run 'sudo rfcomm release all'",
        _ => "check that the device is on, charged, within reach and not connected to another computer",
    };
}
