using System.Globalization;
using System.Text.RegularExpressions;
using HrvEdge.Analysis;

namespace HrvEdge.Devices.Links;

/// <summary>Where a device is: on a serial port, at a Bluetooth address, or behind a TCP port.</summary>
internal abstract partial record LinkAddress(string Name)
{
    public const int UsualBaud = 115_200;

    /// <summary>Splits <c>ADDRESS,name=value,…</c>.</summary>
    public static (string Address, SourceSettings Settings) Split(string source, string argument)
    {
        string[] parts = argument.Split(',', 2);
        return (parts[0], new SourceSettings(source, parts.ElementAtOrDefault(1) ?? ""));
    }

    public static LinkAddress OfDevice(string name, int baud = UsualBaud) =>
        SixBytes().IsMatch(name) ? new Bluetooth(name.Replace('-', ':').ToUpperInvariant()) : new Port(name, baud);

    public static Tcp OfServer(string name, int usualPort)
    {
        Match match = HostAndPort().Match(name);
        int port = match.Groups["port"].Success
            ? int.Parse(match.Groups["port"].Value, CultureInfo.InvariantCulture)
            : usualPort;
        return match.Success && port is > 0 and <= ushort.MaxValue
            ? new Tcp(name, match.Groups["host"].Value, port)
            : throw new UsageException($"'{name}' is not a host and port; write it as laptop.local:{usualPort}.");
    }

    public abstract IByteLink Open();

    [GeneratedRegex("^[0-9A-Fa-f]{2}([:-][0-9A-Fa-f]{2}){5}$")]
    private static partial Regex SixBytes();

    [GeneratedRegex(@"^(\[(?<host>[0-9A-Za-z:.%]{2,64})\]|(?<host>[0-9A-Za-z_.-]{1,253}))(:(?<port>[0-9]{1,5}))?$")]
    private static partial Regex HostAndPort();

    public sealed record Port(string Name, int Baud) : LinkAddress(Name)
    {
        public override IByteLink Open() => SerialLink.Open(Name, Baud);
    }

    public sealed record Bluetooth(string Name) : LinkAddress(Name)
    {
        public override IByteLink Open() => RfcommLink.Open(Name, RawSocket.Connect);
    }

    public sealed record Tcp(string Name, string Host, int Number) : LinkAddress(Name)
    {
        public override IByteLink Open() => TcpLink.Open(this);
    }
}
