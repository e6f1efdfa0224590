using System.Text.Json.Nodes;
using HrvEdge.Devices;
using HrvEdge.Emulators;
using HrvEdge.Node;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Live;

public class NodeRunTests
{
    [Fact]
    public async Task Beats_from_a_node_reach_the_windows_the_broker_and_the_recording()
    {
        string record = TestData.PathOf("mitdb/100.hea");
        using var broker = new Mosquitto();
        await broker.StartAsync();
        MosquittoSub subscriber = await broker.SubscribeAsync();
        using var folder = new TempFolder();
        using var terminal = new PseudoTerminal(
            new NodeEmulator(Playback.Load(record), new SourceClock(), NodeMode.Beats, 360, double.PositiveInfinity));

        CliRun run = CliRun.Of(
            "run", "--source", $"serial:{terminal.Port}", "--duration", "130", "--broker", broker.Url,
            "--device-id", "node", "--data-dir", folder.Root);
        Assert.True(run.ExitCode == 0, run.Error);

        string recording = Directory.GetFiles(folder.Root, "*.hrvedge").Single();
        string[] Lines(string command, string file, int count, params string[] options) =>
            CliRun.Of([command, file, .. options]).Output.Split('\n')[..count];
        Assert.Equal(Lines("beats", record, 150), Lines("beats", recording, 150));
        Assert.Equal(Lines("windows", record, 3), Lines("windows", recording, 3));

        await subscriber.StatusAsync("stopped");
        JsonNode file = JsonNode.Parse(CliRun.Of("analyze", record, "--to", "60", "--json").Output)!;
        JsonNode window = subscriber.On("ecg/hrv/60").First();
        Assert.Equal((double)file["metrics"]!["rmssd_ms"]!, (double)window["metrics"]!["rmssd_ms"]!, 0.01);
        Assert.InRange(subscriber.On("ecg/beat").Length, 155, 162);
        Assert.Empty(subscriber.On("ecg/wave"));
    }
}
