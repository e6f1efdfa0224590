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

    /// <summary>If set, MQTT 5 gets these bytes and a hang-up, as from a broker that knows only 3.1.1.</summary>
    public byte[]? AnswerToVersion5 { get; init; }

    public void Dispose()
    {
        _end.Cancel();
        _listener.Dispose();
    }

    private static async Task<bool> AsksForVersion5Async(Socket client, CancellationToken end)
    {
        byte[] start = new byte[16];
        await client.ReceiveAsync(start, SocketFlags.Peek, end);
        return start.AsSpan().IndexOf("MQTT\x05"u8) >= 0;
    }

    private async Task AcceptAsync(int port, CancellationToken end)
    {
        while (true)
        {
            TcpClient near = await _listener.AcceptTcpClientAsync(end);
            if (AnswerToVersion5 is not null && await AsksForVersion5Async(near.Client, end))
            {
                await near.Client.ReceiveAsync(new byte[4096], end);
                await near.Client.SendAsync(AnswerToVersion5, end);
                near.Dispose();
                continue;
            }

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
