using System.Net.Sockets;
using System.Text;
using HrvEdge.Cli.Live;
using Microsoft.Extensions.Time.Testing;

namespace HrvEdge.Cli.Tests.Operations;

/// <summary>A socket of the test's own stands in for systemd.</summary>
public sealed class ServiceTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Socket _manager;
    private readonly List<string> _heard = [];

    public ServiceTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux.");
        _manager = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        _manager.Bind(new UnixDomainSocketEndPoint(_folder.PathOf("notify")));
    }

    private List<string> Heard
    {
        get
        {
            for (byte[] message = new byte[1024]; _manager.Available > 0;)
            {
                _heard.Add(Encoding.UTF8.GetString(message, 0, _manager.Receive(message)));
            }

            return _heard;
        }
    }

    public void Dispose()
    {
        _manager.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_run_is_ready_and_alive_even_with_no_broker()
    {
        using var broker = new Testing.Mqtt.Mosquitto();
        using var run = ChildProcess.OfProduct(
            "hrvedge",
            ["run", "--broker", broker.Url],
            ("NOTIFY_SOCKET", _folder.PathOf("notify")),
            ("WATCHDOG_USEC", "2000000"));

        await Wait.Until(() => Heard.Count(message => message == "WATCHDOG=1") >= 3
            && Heard.Contains($"STATUS=No broker is listening at {broker.Url}."));
        run.Signal("TERM");

        await Wait.Until(() => Heard.Contains("STOPPING=1"));
        Assert.Equal(("READY=1", 0), (Heard[0], await run.ExitCodeAsync()));
    }

    [Fact]
    public void The_watchdog_goes_hungry_when_sampling_hangs()
    {
        var time = new FakeTimeProvider();
        long progress = time.GetTimestamp();
        using var notifier = new ServiceNotifier(
            _folder.PathOf("notify"), TimeSpan.FromSeconds(60), () => time.GetElapsedTime(progress), time);

        for (int second = 0; second < 600; second++)
        {
            time.Advance(TimeSpan.FromSeconds(1));
            progress = second < 60 ? time.GetTimestamp() : progress;
        }

        // At 15, 30, 45, 60 and 75 s.
        Assert.Equal(["READY=1", .. Enumerable.Repeat("WATCHDOG=1", 5)], Heard);
    }

    [Fact]
    public async Task Systemd_finds_no_fault_in_the_unit()
    {
        // It checks that the program is there, so the copy names one that is.
        string unit = File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "packaging", "hrvedge.service"));
        using var verify = new ChildProcess(
            Prerequisite.Program("systemd-analyze", "systemd"),
            ["verify", _folder.Write("hrvedge.service", unit.Replace("=/usr/bin/hrvedge ", "=/bin/sh "))]);

        Assert.Equal(0, await verify.ExitCodeAsync());
        Assert.DoesNotContain(verify.Error, line => line.Contains("hrvedge"));
    }
}
