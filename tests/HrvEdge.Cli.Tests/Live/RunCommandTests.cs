using System.Net;
using System.Net.Sockets;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Live;

public sealed class RunCommandTests
{
    [Fact]
    public async Task With_no_source_it_publishes_a_heart_that_is_marked_as_simulated()
    {
        CliRun run = await InProcess.RunAsync(
            "run", "--listen", "0", "--speed", "max", "--duration", "30");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("SIMULATED", run.Error);
        Assert.Contains("Publishing hrvedge/simulated/# to mqtt://127.0.0.1:", run.Error);
        Assert.Contains("every message was delivered", run.Error);
        Assert.Matches(
            @"0:00:30 simulated ecg good: Heart rate \d\d bpm; RMSSD [\d.]+ ms; .*LF/HF withheld \(needs", run.Output);
    }

    [Fact]
    public async Task A_replay_does_not_take_the_name_that_a_sensor_has()
    {
        CliRun run = await InProcess.RunAsync(
            "run", "--listen", "0", "--speed", "max", "--duration", "5", "--source", $"replay:{TestData.PathOf("mitdb/101.hea")}");

        Assert.Contains("Publishing hrvedge/replay/# to", run.Error);
    }

    [Fact]
    public async Task A_taken_port_gets_one_message_and_no_data()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        int port = ((IPEndPoint)other.LocalEndpoint).Port;

        CliRun run = await InProcess.RunAsync("run", "--listen", $"{port}", "--speed", "max", "--duration", "10m");

        Assert.Equal(0, run.ExitCode);
        Assert.Single(run.Error.Split('\n'), line => line.Contains($"Port {port} is taken"));
        Assert.Matches(@"Stopped after 0:10:00 with \d{4} beats; \d{4} messages were not delivered", run.Error);
        Assert.False(other.Pending());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Topics_delivery_and_retention_follow_the_contract(bool wave)
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        MosquittoSub subscriber = await broker.SubscribeAsync();

        await InProcess.RunAsync(
        [
            "run", "--broker", broker.Url, "--device-id", "bed-1", "--channels", "ecg,ppg,ecg", "--detector", "ssf",
            "--speed", "max", "--duration", "330", .. wave ? [] : new[] { "--no-wave" },
        ]);
        await subscriber.StatusAsync("stopped");
        MosquittoSub latecomer = await broker.SubscribeAsync();
        await Wait.Until(() => latecomer.Messages.Count == 7);

        string[] perChannel = ["beat 1", "hrv/60 1", "hrv/300 1", .. wave ? ["wave 0"] : Array.Empty<string>()];
        Assert.Equal(
            new[] { "ecg", "ppg", "ecg2" }.SelectMany(channel => perChannel.Select(topic => $"{channel}/{topic}"))
                .Concat(["ppg/pat 1", "event 1", "status 1"])
                .Select(topic => $"hrvedge/bed-1/{topic}").Order(),
            subscriber.Messages.Select(message => $"{message.Topic} {message.Qos}").Distinct().Order());
        Assert.Single(subscriber.Messages.Select(message => (string?)message.Json["recording"]).Distinct());
        Assert.All(
            subscriber.Messages.Where(message => message.Json["seq"] is not null).GroupBy(message => message.Topic),
            topic =>
                Assert.Equal(Enumerable.Range(1, topic.Count()), topic.Select(message => (int)message.Json["seq"]!)));
        Assert.Equal(subscriber.On("event").Length, (int)latecomer.On("status")[0]["events"]!);
        Assert.Equal(
            Enumerable.Repeat(330.0, 6),
            latecomer.On("60").Concat(latecomer.On("300")).Select(w => (double)w["end_s"]!));
        Assert.Equal(
            ["default", "ssf", "default"],
            latecomer.On("status")[0]["channels"]!.AsArray().Select(channel => (string?)channel!["detector"]));
    }

    [Theory]
    [InlineData(2, "--speed", "fast", "--speed takes")]
    [InlineData(2, "--speed", "0", "--speed takes")]
    [InlineData(2, "--rate", "NaN", "--rate takes")]
    [InlineData(2, "--rate", "30", "impossible")]
    [InlineData(2, "--duration", "0", "--duration must")]
    [InlineData(2, "--device-id", "a/#", "--device-id takes")]
    [InlineData(2, "--detector", "best", "no detector 'best'")]
    [InlineData(2, "--detector", "pan-tompkins,ecglab", "Choose one")]
    [InlineData(2, "--broker", "mqtt://127.0.0.1:1", "only one")]
    [InlineData(2, "--source", "telepathy", "no source")]
    [InlineData(1, "--source", "replay:absent.hea", "absent.hea")]
    public void A_wrong_option_gets_one_sentence(int exitCode, string option, string value, string cause)
    {
        CliRun run = CliRun.Of("run", "--listen", "0", option, value);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }
}
