using HrvEdge.Analysis;
using HrvEdge.Telemetry.Links;
using HrvEdge.Testing.Mqtt;
using MQTTnet.Formatter;

namespace HrvEdge.Telemetry.Tests;

/// <summary>Passwords and certificates, against Mosquitto.</summary>
public sealed class LoginTests : IDisposable
{
    private readonly Mosquitto _broker = new();

    public void Dispose() => _broker.Dispose();

    [Theory]
    [InlineData("right horse", MqttProtocolVersion.V500, null)]
    [InlineData("right horse", MqttProtocolVersion.V311, null)]
    [InlineData("wrong horse", MqttProtocolVersion.V500, "refused the user or the password")]
    [InlineData("wrong horse", MqttProtocolVersion.V311, "refused the user or the password")]
    [InlineData(null, MqttProtocolVersion.V500, "does not let anonymous clients in")]
    public async Task Only_the_right_password_delivers(string? password, MqttProtocolVersion version, string? problem)
    {
        await _broker.StartAsync(await _broker.RequireLoginAsync("bed", "right horse"));
        var login = new BrokerLogin { User = password is null ? null : "bed", Password = password };

        await ExpectAsync(BrokerAddress.Loopback(_broker.Port) with { Login = login, Version = version }, problem);

        Assert.DoesNotContain("horse", $"{login}");
    }

    [Theory]
    [InlineData("ours", "127.0.0.1", -1, null)]
    [InlineData(null, "127.0.0.1", -1, "is not trusted; if a private authority")]
    [InlineData("theirs", "127.0.0.1", -1, "is not trusted: no authority in")]
    [InlineData("ours", "127.0.0.2", -1, "does not name '127.0.0.1'")]
    [InlineData("ours", "127.0.0.1", -9, "renew the certificate")]
    [InlineData("ours", "127.0.0.1", 9, "set this machine's clock")]
    public async Task The_brokers_certificate_is_checked(string? trusted, string named, int fromDay, string? problem)
    {
        (string certificate, string key) = new TestAuthority(_broker.Folder, "ours").Issue("broker", named, fromDay);
        _ = new TestAuthority(_broker.Folder, "theirs");
        await _broker.StartAsync($"certfile {certificate}", $"keyfile {key}");

        await ExpectAsync(
            Secure(new BrokerLogin { CaFile = trusted is null ? null : _broker.Folder.PathOf($"{trusted}.pem") }),
            problem);
    }

    [Theory]
    [InlineData("ours", null)]
    [InlineData("theirs", "client certificate")]
    [InlineData(null, "client certificate")]
    public async Task A_broker_can_ask_for_a_client_certificate(string? issuer, string? problem)
    {
        var ours = new TestAuthority(_broker.Folder, "ours");
        (string certificate, string key) = ours.Issue("broker");
        await _broker.StartAsync(
            $"certfile {certificate}", $"keyfile {key}", $"cafile {ours.File}", "require_certificate true");
        var login = new BrokerLogin { CaFile = ours.File };
        if (issuer is not null)
        {
            (certificate, key) = (issuer == "ours" ? ours : new TestAuthority(_broker.Folder, issuer)).Issue("bed");
            login = login with { CertFile = certificate, KeyFile = key };
        }

        await ExpectAsync(Secure(login), problem);
    }

    [Fact]
    public async Task TLS_never_falls_back_to_plain_text()
    {
        await _broker.StartAsync();

        await ExpectAsync(Secure(BrokerLogin.None), "check that its port speaks TLS");
    }

    [Fact]
    public void A_file_that_is_not_what_it_should_be_is_named()
    {
        var authority = new TestAuthority(_broker.Folder, "ours");
        (string one, string oneKey) = authority.Issue("one");
        (_, string otherKey) = authority.Issue("other");
        static string Fault(BrokerLogin login) => Assert.ThrowsAny<HrvEdgeException>(login.Check).Message;

        Assert.Contains("no file 'absent.pem'", Fault(new() { CaFile = "absent.pem" }));
        Assert.Contains("holds no sound certificate", Fault(new() { CaFile = oneKey }));
        Assert.Contains("does not hold the key", Fault(new() { CertFile = one, KeyFile = otherKey }));
        Assert.Contains("does not hold the key", Fault(new() { CertFile = one }));
        Assert.Contains("needs its certificate", Fault(new() { KeyFile = oneKey }));
        Assert.Contains("too long", Fault(new() { CaFile = _broker.Folder.Write("long", new string('x', 2_000_000)) }));
    }

    private static async Task ExpectAsync(BrokerAddress address, string? problem)
    {
        await using var device = new PublishingDevice(address);
        device.AddBeats(3);
        if (problem is null)
        {
            await Wait.Until(() => device.Outbox.Backlog == 0);
            return;
        }

        Assert.Contains(problem, await device.ProblemAsync());
        Assert.Equal(3, device.Outbox.Backlog);
    }

    private BrokerAddress Secure(BrokerLogin login) => new("127.0.0.1", _broker.Port, UsesTls: true) { Login = login };
}
