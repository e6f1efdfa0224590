using System.Globalization;
using System.Net.Sockets;
using System.Text;

namespace HrvEdge.Cli.Live;

/// <summary>
/// Tells systemd that the run is ready, and feeds its watchdog for as long as sampling makes progress. A broker that is
/// away is no reason for a restart, so it plays no part.
/// </summary>
internal sealed class ServiceNotifier : IDisposable
{
    private readonly Socket _socket = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
    private readonly UnixDomainSocketEndPoint _manager;
    private readonly ITimer? _watchdog;

    public ServiceNotifier(string socket, TimeSpan? patience, Func<TimeSpan> sinceProgress, TimeProvider time)
    {
        _manager = new UnixDomainSocketEndPoint(socket[0] == '@' ? $"\0{socket[1..]}" : socket);
        _socket.Blocking = false;
        Send("READY=1");
        if (patience / 4 is { } period)
        {
            _watchdog = time.CreateTimer(_ => Feed(sinceProgress() < 2 * period), null, period, period);
        }
    }

    /// <summary>Null unless systemd has started this process and is listening.</summary>
    public static ServiceNotifier? Start(Func<TimeSpan> sinceProgress)
    {
        if (Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not (['/' or '@', ..] and { Length: < 108 } socket))
        {
            return null;
        }

        bool isWatched = long.TryParse(
            Environment.GetEnvironmentVariable("WATCHDOG_USEC"), CultureInfo.InvariantCulture, out long microseconds);
        TimeSpan? patience = isWatched && microseconds > 0 ? TimeSpan.FromMicroseconds(microseconds) : null;
        return new ServiceNotifier(socket, patience, sinceProgress, TimeProvider.System);
    }

    /// <summary>Sets the line that <c>systemctl status</c> shows.</summary>
    public void Show(string status) => Send($"STATUS={status.ReplaceLineEndings(" ")}");

    public void Dispose()
    {
        _watchdog?.Dispose();
        Send("STOPPING=1");
        _socket.Dispose();
    }

    private void Feed(bool isAlive)
    {
        if (isAlive)
        {
            Send("WATCHDOG=1");
        }
    }

    private void Send(string message)
    {
        try
        {
            _socket.SendTo(Encoding.UTF8.GetBytes(message), _manager);
        }
        catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
        {
            // Measuring goes on whether or not systemd hears of it.
        }
    }
}
