using System.Globalization;
using System.Text.Json.Nodes;
using HrvEdge.Analysis.Scoring;
using HrvEdge.Cli.Live;
using HrvEdge.Devices;
using HrvEdge.Emulators;
using HrvEdge.Formats.Wfdb;
using HrvEdge.Telemetry.Links;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Live;

/// <summary>MIT-BIH record 100, from each kind of source, through a real Mosquitto to mosquitto_sub.</summary>
public sealed class Record100Tests : IAsyncLifetime
{
    private readonly string _record = TestData.PathOf("mitdb/100.hea");
    private readonly Mosquitto _broker = new();
    private MosquittoSub _subscriber = null!;

    public async ValueTask InitializeAsync()
    {
        // So that it does not matter how little of a loaded machine mosquitto_sub gets.
        await _broker.StartAsync("max_queued_messages 100000");
        _subscriber = await _broker.SubscribeAsync();
    }

    public ValueTask DisposeAsync()
    {
        _broker.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Its_beats_arrive_from_a_bioPLUX_on_a_pseudo_terminal()
    {
        var playback = Playback.Load(_record, "1=ecg");
        using var port = new PseudoTerminal(new BioPluxEmulator(playback, new SourceClock(), double.PositiveInfinity));

        await RunAsync("--source", $"bioplux:{port.Port}", "--rate", "360", "--duration", "1805.5");

        AssertLabelledBeatsArrived();
    }

    [Fact]
    public async Task Its_beats_arrive_from_an_MCP3208()
    {
        var source = new SourceOptions { RateHz = 360, Duration = TimeSpan.FromSeconds(1805.5) };
        var options = new RunOptions
        {
            Source = "mcp3208",
            SourceOptions = Mcp3x08Emulator.Attach(source, 12, Playback.Load(_record, "1=ecg")),
            Mqtt = new MqttOptions { Broker = BrokerAddress.Loopback(_broker.Port) },
        };

        await InProcess.RunAsync(() => LiveRun.Execute(options, new Terminal(TextWriter.Null, TextWriter.Null)));
        await _subscriber.StatusAsync("stopped");

        AssertLabelledBeatsArrived();
    }

    [Fact]
    public async Task A_replay_publishes_what_the_file_commands_print()
    {
        await RunAsync("--source", $"replay:{_record}", "--channels", "1=ecg", "--speed", "max");

        Assert.Equal(
            Rows("beats", _record).Select(row =>
                (Number(row["time_s"]), Number(row["rr_ms"]), row["label"], row["reason"], row["nn"] == "1")),
            _subscriber.On("ecg/beat").Select(beat => (
                (double?)beat["time_s"],
                (double?)beat["rr_ms"],
                $"{beat["label"]}",
                $"{beat["reason"]}",
                (bool)beat["nn"]!)));
        AssertWindowsEqual(window: 60, step: 5, count: 350);
        AssertWindowsEqual(window: 300, step: 30, count: 51);

        JsonNode analysis = JsonNode.Parse(CliRun.Of("analyze", _record, "--json", "--to", "300").Output)!;
        Assert.All(
            ["settings", "quality"],
            key => Assert.Equal($"{analysis[key]}", $"{_subscriber.On("ecg/hrv/300")[0][key]}"));
    }

    private static double? Number(string cell) => cell == "" ? null : double.Parse(cell, CultureInfo.InvariantCulture);

    // Only the last column, of reasons, can hold commas.
    private static Dictionary<string, string>[] Rows(params string[] args)
    {
        string[] lines = CliRun.Of(args).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[] header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => header.Zip(line.Split(',', header.Length)).ToDictionary())];
    }

    private void AssertWindowsEqual(int window, int step, int count)
    {
        Dictionary<string, string>[] rows = Rows("windows", _record, "--window", $"{window}", "--step", $"{step}");
        JsonNode[] published = _subscriber.On($"ecg/hrv/{window}");
        Assert.Equal((count, count), (rows.Length, published.Length));
        Assert.Contains(published, message => message["metrics"]!["rmssd_ms"] is not null);
        foreach ((Dictionary<string, string> row, JsonNode message) in rows.Zip(published))
        {
            Assert.Equal(Number(row["start_s"]), (double?)message["start_s"]);
            Assert.Equal(Number(row["end_s"]), (double?)message["end_s"]);
            Assert.Equal(Number(row["coverage_pct"]), (double?)message["quality"]!["coverage_pct"]);
            foreach ((string key, JsonNode? value) in message["metrics"]!.AsObject())
            {
                Assert.Equal((key, Number(row[key])), (key, (double?)value));
                Assert.Equal(value is null, message["withheld"]![key] is not null);
            }
        }
    }

    private void AssertLabelledBeatsArrived()
    {
        JsonNode[] beats = _subscriber.On("ecg/beat");
        BeatScore score = WfdbAnnotations.Read(Path.ChangeExtension(_record, "atr")).ToReference()
            .Score([.. beats.Select(beat => (double)beat["time_s"]!)]);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{score.Hits} of {score.ReferenceBeats} beats, {score.Extra} extra");

        Assert.Equal(2273, score.ReferenceBeats);
        Assert.InRange(score.SensitivityPercent!.Value, 99.5, 100);
        Assert.InRange(score.PredictivityPercent!.Value, 99.5, 100);
        Assert.Equal(Enumerable.Range(1, beats.Length), beats.Select(beat => (int)beat["seq"]!));
    }

    private async Task RunAsync(params string[] options)
    {
        CliRun run = await InProcess.RunAsync(["run", "--broker", _broker.Url, .. options]);
        Assert.Contains("every message was delivered", run.Error);
        Assert.Equal(0, run.ExitCode);
        await _subscriber.StatusAsync("stopped");
    }
}
