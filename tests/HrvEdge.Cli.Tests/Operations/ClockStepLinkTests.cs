using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Subscribing;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Operations;

/// <summary>libfaketime steps the wall clock of the real process, MQTTnet's included, and of nothing else.</summary>
public sealed class ClockStepLinkTests
{
    [Fact]
    public Task Connections_outlive_steps_of_the_wall_clock() => Task.WhenAll(
        StepAsync(embedded: false, -3600), StepAsync(embedded: false, 3600), StepAsync(embedded: true, 100_000_000));

    private static async Task StepAsync(bool embedded, int seconds)
    {
        string? library = Directory.Exists("/usr/lib")
            ? Directory.GetDirectories("/usr/lib", "*-linux-gnu")
                .Select(folder => $"{folder}/faketime/libfaketimeMT.so.1").FirstOrDefault(File.Exists)
            : null;
        Prerequisite.Require(library is not null, "Needs the package libfaketime.");
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync();
        string offset = mosquitto.Folder.Write("offset", "+0");
        using var run = ChildProcess.OfProduct(
            "hrvedge",
            ["run", "--channels", "ecg", .. embedded ? ["--listen", "0"] : new[] { "--broker", mosquitto.Url }],
            ("LD_PRELOAD", library),
            ("FAKETIME_TIMESTAMP_FILE", offset),
            ("FAKETIME_NO_CACHE", "1"),
            ("FAKETIME_DONT_FAKE_MONOTONIC", "1"),
            ("FAKETIME_FORCE_MONOTONIC_FIX", "0"));
        Match Publishing() => Regex.Match(string.Join('\n', run.Error), @"Publishing \S+ to (\S+)\.");
        await Wait.Until(() => Publishing().Success);
        var messages = new ConcurrentQueue<Message>();
        await using var subscriber = new Subscriber(
            BrokerAddress.Parse(Publishing().Groups[1].Value), (_, message) => messages.Enqueue(message));
        subscriber.Start();
        await Wait.Until(() => subscriber.State.IsConnected && messages.OfType<BeatMessage>().Any());
        var changes = new ConcurrentQueue<LinkState>();
        subscriber.StateChanged += changes.Enqueue;

        // This client may be silent for ten minutes, which a step forward must not use up.
        using var quiet = new TcpClient(subscriber.Address.Host, subscriber.Address.Port);
        quiet.GetStream().Write([0x10, 12, 0, 4, .. "MQTT"u8, 4, 2, 2, 88, 0, 0]);
        await quiet.GetStream().ReadExactlyAsync(new byte[4]);

        File.Move(mosquitto.Folder.Write("next", $"{seconds:+0;-0}"), offset, overwrite: true);

        // A broker gives up on a silent client after 23 s.
        EventMessage? Step() => messages.OfType<EventMessage>().FirstOrDefault(e => e.Type == EventMessage.ClockStep);
        await Wait.Until(() => messages.OfType<StatusMessage>().Last().TimeS > Step()?.TimeS + 25);
        Assert.Equal(seconds, Step()!.StepS!.Value, tolerance: 1);
        Assert.Empty(changes);
        Assert.False(quiet.Client.Poll(0, SelectMode.SelectRead));
        Assert.All(messages.OfType<StatusMessage>(), status => Assert.Equal("online", status.State));
        Assert.DoesNotContain(run.Error, line => line.Contains("was lost"));
    }
}
