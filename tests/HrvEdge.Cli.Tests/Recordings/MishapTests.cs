using System.Text.Json.Nodes;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Recordings;

/// <summary>The real process, killed, paused, or on a disk that fails.</summary>
public sealed class MishapTests : IDisposable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "hrvedge.dll");

    private readonly Mosquitto _broker = new();

    public void Dispose() => _broker.Dispose();

    [Theory]
    [InlineData("kills", "--kills", "3", "--life", "6", "--seed", "7", "--busy")]
    [InlineData("kills", "--kills", "3", "--life", "4", "--seed", "7", "--speed", "100")]
    [InlineData("outage", "--hours", "0.1")]
    public async Task A_short_endurance_trial_passes(params string[] trial)
    {
        using var tool = new ChildProcess(
            Prerequisite.Program("python3", "python3"),
            [Path.Combine(TestData.RepositoryRoot, "tools", "endurance"), trial[0], "dotnet", Program, .. trial[1..]]);

        Assert.True(await tool.ExitCodeAsync() == 0, string.Join('\n', tool.Error));
        Assert.Contains(tool.Output, line => line.Contains("none missing"));
    }

    [Theory]
    [InlineData("", "cat /dev/zero >full", "rm full", "The disk is full")]
    [InlineData(",ro", "", "mount -o remount,rw .", "Read-only file system")]
    public async Task A_failed_disk_is_reported_while_publishing_goes_on_and_nothing_is_lost_once_it_is_mended(
        string mode, string harm, string cure, string problem)
    {
        // A small disk that only this test's processes see.
        string unshare = Prerequisite.Program("unshare", "util-linux");
        string disk = Directory.CreateDirectory(_broker.Folder.PathOf("disk")).FullName;
        string mount = $"mount -t tmpfs -o size=4m{mode} none '{disk}' && cd '{disk}'";
        using (var probe = new ChildProcess(unshare, ["-rm", "sh", "-c", mount]))
        {
            Assert.SkipUnless(await probe.ExitCodeAsync() == 0, "Needs user and mount namespaces.");
        }

        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        string script = $$"""
            {{mount}} || exit
            await() { until [ -e "../$1" ]; do sleep 0.1; [ -d ../disk ] || exit; done; }
            dotnet '{{Program}}' run --broker {{_broker.Url}} --data-dir data --speed 10 --duration 1h &
            await harm; {{(harm is "" ? ":" : harm)}}
            await cure; {{cure}}
            await stop; kill $!; wait
            dotnet '{{Program}}' recordings check --data-dir data && dotnet '{{Program}}' beats data/*.hrvedge >../beats
            """;
        using var run = new ChildProcess(unshare, ["-rm", "sh", "-c", script]);
        bool Has(string type) => subscriber.On("event").Any(message => $"{message["type"]}" == type);

        await Wait.Until(() => Has("start"));
        _broker.Folder.Write("harm", "");
        await Wait.Until(() => Has("disk_fault"));
        int beats = subscriber.On("ecg/beat").Length;
        await Wait.Until(() => subscriber.On("ecg/beat").Length > beats + 10
            && subscriber.On("status").Any(status => $"{status["disk"]?["problem"]}".Contains(problem)));
        _broker.Folder.Write("cure", "");
        await Wait.Until(() => Has("disk_ok"));
        _broker.Folder.Write("stop", "");

        Assert.Equal(0, await run.ExitCodeAsync());
        await subscriber.StatusAsync("stopped");
        Assert.Equal(
            Enumerable.Range(1, File.ReadAllLines(_broker.Folder.PathOf("beats")).Length - 1),
            subscriber.On("ecg/beat").Select(beat => (int)beat["seq"]!));
    }

    [Fact]
    public async Task A_pause_ends_the_recording_and_the_next_has_a_file_and_numbers_of_its_own()
    {
        await _broker.StartAsync();
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        string folder = _broker.Folder.PathOf("data");
        using var run = ChildProcess.OfProduct(
            "hrvedge", ["run", "--broker", _broker.Url, "--data-dir", folder, "--speed", "5", "--remote-commands"]);
        await Wait.Until(() => subscriber.On("ecg/beat").Length > 0);

        await _broker.PublishAsync("hrvedge/simulated/command", """{"command":"stop"}""");
        await subscriber.StatusAsync("paused");
        await _broker.PublishAsync("hrvedge/simulated/command", """{"command":"start"}""");
        await Wait.Until(() => subscriber.On("ecg/beat").Count(beat => (int)beat["seq"]! == 1) == 2);
        run.Signal("TERM");
        await run.ExitCodeAsync();
        await subscriber.StatusAsync("stopped");

        JsonNode[] recordings = RecordingsCommandTests.List(folder);
        Assert.Equal(
            recordings.SelectMany(one => new[] { $"{one["recording"]} start", $"{one["recording"]} stop" }),
            subscriber.On("event").Select(e => $"{e["recording"]} {e["type"]}").Where(line => line.Contains(" st")));
        Assert.Equal(
            [("stopped", 0), ("stopped", 0)], recordings.Select(one => ($"{one["state"]}", (int)one["backlog"]!)));
        Assert.Contains($"with {subscriber.On("beat").Length} beats", run.Error.Last());
    }
}
