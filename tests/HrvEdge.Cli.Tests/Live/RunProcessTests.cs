using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Live;

/// <summary>The real process against a real Mosquitto: signals, outages and TLS.</summary>
public sealed class RunProcessTests : IDisposable
{
    private readonly Mosquitto _broker = new();

    public void Dispose() => _broker.Dispose();

    [Theory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public async Task A_signal_to_stop_delivers_everything_and_exits_with_0(string signal)
    {
        // A child inherits the signals that are ignored, as they are under nohup.
        Assert.SkipWhen(signal == "HUP" && IsHangUpIgnored(), "SIGHUP is ignored here.");
        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        using ChildProcess run = Start("--broker", _broker.Url, "--speed", "10");
        await Wait.Until(() => subscriber.On("ppg/beat").Length > 5);

        run.Signal(signal);

        Assert.Equal(0, await run.ExitCodeAsync());
        await subscriber.StatusAsync("stopped");
        int beats = subscriber.On("beat").Length;
        Assert.EndsWith($"with {beats} beats; every message was delivered.", run.Error.Last());
        Assert.Equal("stop", (string?)subscriber.On("event")[^1]["type"]);
        Assert.All(run.Output, line => Assert.Matches(@"^\d+:\d\d:\d\d simulated (ecg|ppg) [ -~]+$", line));
    }

    [Fact]
    public async Task A_killed_process_leaves_its_last_will_with_no_heart_rate()
    {
        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        using ChildProcess run = Start("--broker", _broker.Url, "--speed", "10");
        await Wait.Until(() =>
            subscriber.On("status").Any(status => status["channels"]![0]!["heart_rate_bpm"] is not null));

        run.Signal("KILL");

        await subscriber.StatusAsync("offline");
        MosquittoSub latecomer = await _broker.SubscribeAsync();
        await latecomer.StatusAsync("offline");
        Assert.Null(Assert.Single(latecomer.On("status"))["channels"]![0]!["heart_rate_bpm"]);
    }

    [Fact]
    public async Task Sampling_goes_on_while_the_broker_is_down_and_all_of_it_arrives_later()
    {
        string[] persistence =
            ["persistence true", $"persistence_location {_broker.Folder.Root}/", "max_queued_messages 100000"];
        await _broker.StartAsync(persistence);
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        await _broker.StopAsync();

        using ChildProcess run = Start("--broker", _broker.Url, "--speed", "10", "--channels", "ecg");
        await Wait.Until(() => run.Output.Any(line => line.Contains(" bpm")));
        await _broker.StartAsync(persistence);
        await Wait.Until(() => run.Error.Any(line => line.Contains("Publishing")));
        run.Signal("TERM");
        await run.ExitCodeAsync();
        await subscriber.StatusAsync("stopped");

        JsonNode[] beats = subscriber.On("ecg/beat");
        Assert.Single(run.Error, line => line.Contains($"No broker is listening at {_broker.Url}"));
        Assert.Contains($"with {beats.Length} beats", run.Error.Last());
        Assert.Equal(Enumerable.Range(1, beats.Length), beats.Select(beat => (int)beat["seq"]!));
    }

    [Theory]
    [InlineData("127.0.0.1", true, "every message was delivered")]
    [InlineData("127.0.0.1", false, "is not trusted")]
    [InlineData("127.0.0.2", true, "does not name")]
    public async Task TLS_needs_a_trusted_certificate_that_names_the_host(string named, bool trusted, string outcome)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test broker", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Parse(named));
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate =
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        string certificateFile = _broker.Folder.Write("certificate.pem", certificate.ExportCertificatePem());
        string keyFile = _broker.Folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        await _broker.StartAsync($"certfile {certificateFile}", $"keyfile {keyFile}");

        using var run = ChildProcess.OfProduct(
            "hrvedge",
            ["run", "--broker", $"mqtts://127.0.0.1:{_broker.Port}", "--speed", "max", "--duration", "10"],
            ("SSL_CERT_FILE", trusted ? certificateFile : null));

        Assert.Equal(0, await run.ExitCodeAsync());
        Assert.Contains(run.Error, line => line.Contains(outcome));
    }

    private static bool IsHangUpIgnored() => OperatingSystem.IsLinux()
        && File.ReadLines("/proc/self/status").Any(line => line.Split('\t') is ["SigIgn:", string mask]
            && Convert.ToUInt64(mask, 16) % 2 == 1);

    private static ChildProcess Start(params string[] options) =>
        ChildProcess.OfProduct("hrvedge", ["run", .. options]);
}
