using System.Net;
using System.Net.Sockets;

namespace HrvEdge.Testing.Mqtt;

/// <summary>
/// A real Mosquitto on a loopback port of the test's own. Until it is started, the port refuses connections.
/// </summary>
public sealed class Mosquitto : IDisposable
{
    private readonly string _program = Prerequisite.Program("mosquitto", "mosquitto");
    private readonly Socket _reservation = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly List<ChildProcess> _subscribers = [];
    private ChildProcess? _broker;

    public Mosquitto()
    {
        // On Linux, a socket that is bound but not listening reserves the port, yet lets Mosquitto in.
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux.");
        _reservation.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Port = ((IPEndPoint)_reservation.LocalEndPoint!).Port;
    }

    public int Port { get; }

    public string Url => $"mqtt://127.0.0.1:{Port}";

    /// <summary>For files that the settings name.</summary>
    public TempFolder Folder { get; } = new();

    private string[] Target => ["-h", "127.0.0.1", "-p", $"{Port}"];

    /// <summary>Starts it with Mosquitto's defaults, but for these lines of mosquitto.conf.</summary>
    public async Task StartAsync(params string[] settings)
    {
        string configuration = Folder.Write("mosquitto.conf", $"""
            user {Environment.UserName}
            log_dest stderr
            log_type information
            log_type subscribe
            log_type error
            listener {Port} 127.0.0.1
            allow_anonymous true
            {string.Join('\n', settings)}

            """);
        _broker = new ChildProcess(_program, ["-c", configuration]);
        await Wait.Until(() =>
            _broker.Error.Any(line => line.EndsWith(" running", StringComparison.Ordinal) || line.Contains("Error")));
        Assert.DoesNotContain(_broker.Error, line => line.Contains("Error"));
    }

    /// <summary>Stops it in good order, so that with persistence on it keeps its sessions.</summary>
    public async Task StopAsync()
    {
        using ChildProcess broker = _broker!;
        _broker = null;
        broker.Signal("TERM");
        await broker.ExitCodeAsync();
    }

    /// <summary>Has it read its access rules again.</summary>
    public void Reload() => _broker!.Signal("HUP");

    /// <summary>The settings that let only this user in.</summary>
    public async Task<string[]> RequireLoginAsync(string user, string password)
    {
        string file = Folder.Write("passwords", $"{user}:{password}\n");
        using var hashing = new ChildProcess(Prerequisite.Program("mosquitto_passwd", "mosquitto"), ["-U", file]);
        Assert.Equal(0, await hashing.ExitCodeAsync());
        return ["allow_anonymous false", $"password_file {file}"];
    }

    /// <summary>Starts mosquitto_sub, by default on all our topics, and returns when it is subscribed.</summary>
    public async Task<MosquittoSub> SubscribeAsync(string filter = "hrvedge/#")
    {
        string id = $"test-subscriber-{_subscribers.Count}";
        var process = new ChildProcess(
            Prerequisite.Program("mosquitto_sub", "mosquitto-clients"),
            [.. Target, "-i", id, "-c", "-q", "1", "-t", filter, "-F", MosquittoSub.Format]);
        _subscribers.Add(process);
        await Wait.Until(() => _broker!.Error.Any(line => line.Contains($"{id} 1 {filter}")));
        return new MosquittoSub(process);
    }

    public async Task PublishAsync(string topic, string payload, params string[] flags)
    {
        using var process = new ChildProcess(
            Prerequisite.Program("mosquitto_pub", "mosquitto-clients"),
            [.. Target, "-q", "1", "-t", topic, "-m", payload, .. flags]);
        Assert.Equal(0, await process.ExitCodeAsync());
    }

    public void Dispose()
    {
        _subscribers.ForEach(subscriber => subscriber.Dispose());
        _broker?.Dispose();
        _reservation.Dispose();
        Folder.Dispose();
    }
}
