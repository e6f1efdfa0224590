using System.Net;
using System.Net.Sockets;
using HrvEdge.Analysis;
using HrvEdge.Devices.Links;

namespace HrvEdge.Emulators;

/// <summary>A TCP port on loopback with an emulated device behind it, which serves one client at a time.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private const int BacklogBytes = 1024;

    private readonly TcpListener _listener;
    private readonly Thread _thread;
    private volatile bool _isClosing;

    /// <param name="device">The emulator.</param>
    /// <param name="port">0 takes a free one.</param>
    public LoopbackServer(IByteLink device, int port = 0)
    {
        _listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            _listener.Start();
        }
        catch (SocketException e)
        {
            throw new HrvEdgeException($"Port {port} cannot be used ({e.Message}); give --port another.", e);
        }

        _thread = new Thread(() => Serve(device)) { IsBackground = true };
        _thread.Start();
    }

    public string Address => _listener.LocalEndpoint.ToString()!;

    public void Dispose()
    {
        _isClosing = true;
        _thread.Join();
        _listener.Dispose();
    }

    private void Serve(IByteLink device)
    {
        while (!_isClosing)
        {
            if (_listener.Server.Poll(TimeSpan.FromMilliseconds(20), SelectMode.SelectRead))
            {
                using Socket client = _listener.AcceptSocket();
                (client.Blocking, client.NoDelay) = (false, true);
                Serve(device, client);
                device.Dispose();
            }
        }
    }

    private void Serve(IByteLink device, Socket client)
    {
        byte[] commands = new byte[256], answer = new byte[16384];
        for (Span<byte> unsent = []; !_isClosing; Thread.Sleep(unsent.Length < BacklogBytes ? 5 : 1))
        {
            int count = client.Receive(commands, SocketFlags.None, out SocketError error);
            if (count == 0 && error != SocketError.WouldBlock)
            {
                return;
            }

            device.Write(commands.AsSpan(0, count));
            unsent = unsent.IsEmpty ? answer.AsSpan(0, device.Read(answer)) : unsent;
            unsent = unsent[(unsent.IsEmpty ? 0 : client.Send(unsent, SocketFlags.None, out _))..];
        }
    }
}
