using System.Text.Json.Nodes;
using HrvEdge.Cli.Tests.Live;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Recordings;

public sealed class RecordingsCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Results_made_offline_are_kept_and_the_next_run_delivers_them()
    {
        using var broker = new Mosquitto();
        string[] run =
            ["run", "--broker", broker.Url, "--data-dir", _folder.Root, "--speed", "max", "--duration", "20"];
        Assert.Contains("The next run delivers them.", (await InProcess.RunAsync(run)).Error);
        JsonNode offline = Assert.Single(List(_folder.Root));
        string id = $"{offline["recording"]}";
        Assert.Matches($@"{id}.hrvedge .* 0:00:20 .* stopped +{offline["backlog"]} +ecg,ppg", Recordings().Output);
        Assert.Contains("undelivered messages", Recordings("delete", id).Error);

        await broker.StartAsync();
        MosquittoSub subscriber = await broker.SubscribeAsync();
        await InProcess.RunAsync(run);
        await subscriber.StatusAsync("stopped");

        Assert.Equal(
            (int)offline["backlog"]!,
            subscriber.Messages.Where(message => message.Json["seq"] is not null)
                .TakeWhile(message => $"{message.Json["recording"]}" == id).Count());
        Assert.Equal(
            subscriber.On("event").Where(e => $"{e["recording"]}" == id).Select(e => e.ToJsonString()),
            Recordings("events", id).Output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!.ToJsonString()));
        Assert.Equal(2, Recordings("delete", "-").ExitCode);
        Assert.Equal(0, Recordings("delete", id[^8..]).ExitCode);
        Assert.NotEqual(id, $"{Assert.Single(List(_folder.Root))["recording"]}");
    }

    [Fact]
    public async Task One_that_is_being_made_can_be_checked_but_not_deleted_and_its_folder_takes_no_second_run()
    {
        using var run = new ScriptedRun();
        string folder = run.Options.Store.Folder!;
        await run.RunAsync(sink =>
        {
            sink.OnSamples(0, 0, ScriptedRun.HalfMinute);
            run.Parts.Store.Flush();
            JsonNode listed = Assert.Single(List(folder));
            Assert.Equal(("recording", 30), ($"{listed["state"]}", (double)listed["time_s"]!));
            Assert.EndsWith(": ok\n", CliRun.Of("recordings", "check", run.File).Output);
            Assert.Contains("is being recorded", CliRun.Of("recordings", "delete", run.File, "--force").Error);

            CliRun second = CliRun.Of("run", "--listen", "0", "--data-dir", folder, "--duration", "1");
            Assert.Equal(1, second.ExitCode);
            Assert.Contains("Another hrvedge is recording", second.Error);
        });
    }

    [Fact]
    public void Damage_is_reported_and_other_files_are_never_deleted()
    {
        (string damaged, string other) =
            (_folder.Write("x.hrvedge", "not a database"), _folder.Write("notes.txt", "mine"));

        Assert.Equal((1, 1), (Recordings().ExitCode, Recordings("check").ExitCode));
        Assert.Equal((1, 1), (Recordings("delete", other, "--force").ExitCode, Recordings("delete", "x").ExitCode));
        Assert.Equal(0, Recordings("delete", damaged, "--force").ExitCode);
        Assert.Equal([other], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public async Task By_default_each_device_has_a_folder_of_its_own()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs XDG_DATA_HOME.");
        ChildProcess Start(params string[] arguments) =>
            ChildProcess.OfProduct("hrvedge", arguments, ("XDG_DATA_HOME", _folder.Root));
        using ChildProcess first = Start("run", "--listen", "0", "--device-id", "a");
        await Wait.Until(() => first.Error.Any(line => line.Contains("Publishing")));
        using ChildProcess second =
            Start("run", "--listen", "0", "--device-id", "b", "--speed", "max", "--duration", "5");
        Assert.Equal(0, await second.ExitCodeAsync());
        first.Signal("KILL");
        await first.ExitCodeAsync();

        using ChildProcess list = Start("recordings", "--json");
        await list.ExitCodeAsync();
        Assert.Equal(
            [(_folder.PathOf("hrvedge/a"), "interrupted"), (_folder.PathOf("hrvedge/b"), "stopped")],
            list.Output.Select(line => JsonNode.Parse(line)!)
                .Select(one => (Path.GetDirectoryName($"{one["path"]}")!, $"{one["state"]}")));
    }

    internal static JsonNode[] List(string folder) =>
    [
        .. CliRun.Of("recordings", "list", "--json", "--data-dir", folder).Output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!),
    ];

    private CliRun Recordings(params string[] arguments) =>
        CliRun.Of(["recordings", .. arguments, "--data-dir", _folder.Root]);
}
