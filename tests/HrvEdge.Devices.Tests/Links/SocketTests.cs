using System.ComponentModel;
using System.Net;
using System.Net.Sockets;
using System.Text;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.Tests.Links;

/// <summary>
/// No Bluetooth adapter is used: the system calls meet a Unix socket, and the address a stand-in for them.
/// </summary>
public class SocketTests
{
    private const string Mac = "00:07:80:4D:2E:76";

    [Theory]
    [InlineData("bioplux:00:07:80:4d:2e:76,bits=8")]
    [InlineData("bitalino:00-07-80-4D-2E-76")]
    public void Both_PLUX_links_take_a_Bluetooth_address(string spec)
    {
        LinkAddress? opened = null;
        var options = new SourceOptions { OpenLink = address => throw new LinkException((opened = address).Name) };

        Assert.Throws<LinkException>(() => Sources.Open(spec, options));
        Assert.Equal(new LinkAddress.Bluetooth(Mac), opened);
    }

    [Theory]
    [InlineData(97, "AF_BLUETOOTH")]
    [InlineData(113, "rfkill unblock")]
    [InlineData(111, $"bluetoothctl pair {Mac}")]
    [InlineData(16, "rfcomm release")]
    [InlineData(112, "within reach")]
    public void The_worked_address_is_dialled_and_each_error_names_its_cure(int error, string cure)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "RFCOMM sockets are Linux's.");
        LinkException fault = Assert.Throws<LinkException>(() => RfcommLink.Open(Mac, (_, protocol, address) =>
        {
            Assert.Equal((3, "1F00762E4D8007000100"), (protocol, Convert.ToHexString(address)));
            throw new Win32Exception(error);
        }));

        Assert.Contains(cure, fault.Message);
    }

    [Theory]
    [InlineData(AddressFamily.Unix)]
    [InlineData(AddressFamily.InterNetwork)]
    public async Task A_raw_socket_carries_bytes_and_notices_the_end(AddressFamily family)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's system calls.");
        using var folder = new TempFolder();
        using var server = new Socket(family, SocketType.Stream, ProtocolType.Unspecified);
        server.Bind(family == AddressFamily.Unix
            ? new UnixDomainSocketEndPoint(folder.PathOf("s"))
            : new IPEndPoint(IPAddress.Loopback, 0));
        byte[] address = server.LocalEndPoint!.Serialize().Buffer.ToArray();

        // ECONNREFUSED. Over IP it comes late, as it does over Bluetooth.
        Assert.Equal(111, Assert.Throws<Win32Exception>(() => RawSocket.Connect("name", 0, address)).NativeErrorCode);
        server.Listen();
        using IByteLink link = RawSocket.Connect("name", 0, address);
        await Converse(link, server);
    }

    [Fact]
    public async Task A_TCP_link_does_the_same()
    {
        using var server = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        server.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        LinkAddress address = LinkAddress.OfServer(server.LocalEndPoint!.ToString()!, 1);

        Assert.Contains("Nothing answers", Assert.Throws<LinkException>(address.Open).Message);
        server.Listen();
        using IByteLink link = address.Open();
        await Converse(link, server);
    }

    private static async Task Converse(IByteLink link, Socket server)
    {
        byte[] bytes = new byte[8];
        using (Socket device = server.Accept())
        {
            Assert.Equal(0, link.Read(bytes));
            link.Write("V"u8);
            Assert.Equal("V", Encoding.ASCII.GetString(bytes, 0, device.Receive(bytes)));
            device.Send([42]);
            await Wait.Until(() => link.Read(bytes) == 1);
            Assert.Equal(42, bytes[0]);
        }

        await Wait.Until(() => Record.Exception(() => link.Read(bytes)) is LinkException);
        await Wait.Until(() => Record.Exception(() => link.Write("R"u8)) is LinkException);
    }
}
