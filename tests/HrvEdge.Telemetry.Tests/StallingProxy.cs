using System.Net;
using System.Net.Sockets;
using HrvEdge.Telemetry.Links;

namespace HrvEdge.Telemetry.Tests;

/// <summary>Forwards to a loopback port, and can leave its connections half-open, as lost Wi-Fi does.</summary>
internal sealed class StallingProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _end = new();
    private int _stalls;

    public StallingProxy(int port)
    {
        _listener.Start();
        _ = AcceptAsync(port, _end.Token);
    }

    public BrokerAddress Address => BrokerAddress.Loopback(((IPEndPoint)_listener.LocalEndpoint).Port);

    /// <summary>The connections so far swallow everything from now on. New ones work.</summary>
    public void Stall() => Interlocked.Increment(ref _stalls);

    public void Dispose()
    {
        _end.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync(int port, CancellationToken end)
    {
        while (true)
        {
            TcpClient near = await _listener.AcceptTcpClientAsync(end);
            var far = new TcpClient { NoDelay = near.NoDelay = true };
            end.Register(near.Dispose);
            end.Register(far.Dispose);
            await far.ConnectAsync(IPAddress.Loopback, port, end);
            _ = ForwardAsync(near.GetStream(), far.GetStream(), end);
            _ = ForwardAsync(far.GetStream(), near.GetStream(), end);
        }
    }

    private async Task ForwardAsync(Stream from, Stream to, CancellationToken end)
    {
        int stallsBefore = Volatile.Read(ref _stalls);
        byte[] buffer = new byte[4096];
        while (await from.ReadAsync(buffer, end) is > 0 and int count && Volatile.Read(ref _stalls) == stallsBefore)
        {
            await to.WriteAsync(buffer.AsMemory(0, count), end);
        }
    }
}
