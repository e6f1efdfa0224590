using System.Text.Json.Nodes;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Operations;

/// <summary>What other programs make of a run: Home Assistant's templates, and the recipe in Python.</summary>
public sealed class DashboardTests : IDisposable
{
    private const string Python = "/usr/bin/python3";

    private const string Render = """
        import json, sys, jinja2
        configs, statuses = json.load(open(sys.argv[1]))
        for status in statuses:
            print(json.dumps({
                config["name"]: [jinja2.Template(config.get(f"{part}_template", "")).render(value_json=status)
                                 for part in ("value", "availability", "json_attributes")]
                for config in configs}))
        """;

    private readonly Mosquitto _broker = new();

    public void Dispose() => _broker.Dispose();

    [Fact]
    public async Task Home_Assistant_gets_a_number_or_unknown_and_never_a_stale_value()
    {
        await RequireModuleAsync("jinja2", "python3-jinja2");
        await _broker.StartAsync();
        MosquittoSub all = await _broker.SubscribeAsync("hrvedge/+/status");
        using var run = ChildProcess.OfProduct(
            "hrvedge", ["run", "--broker", _broker.Url, "--speed", "30", "--home-assistant", "--device-id", "bed.1"]);
        JsonNode? Measured() => all.On("status").FirstOrDefault(
            status => status["channels"]![0]!["hrv"]?["metrics"]!["rmssd_ms"] is not null
                && status["channels"]![0]!["heart_rate_bpm"] is not null);
        await Wait.Until(() => Measured() is not null);
        run.Signal("TERM");
        await all.StatusAsync("stopped");
        MosquittoSub discovery = await _broker.SubscribeAsync("homeassistant/#");
        await Wait.Until(() => discovery.Messages.Count == 10);

        JsonNode withoutPpg = Measured()!.DeepClone();
        withoutPpg["channels"]!.AsArray().RemoveAt(1);
        JsonNode[] statuses = [all.On("status")[0], Measured()!, withoutPpg, all.On("status")[^1]];
        string input = $"[[{string.Join(',', discovery.On("config"))}], [{string.Join(',', statuses)}]]";
        using var python = new ChildProcess(Python, ["-c", Render, _broker.Folder.Write("input.json", input)]);
        Assert.Equal(0, await python.ExitCodeAsync());

        JsonNode[] shown = [.. python.Output.Select(line => JsonNode.Parse(line)!)];
        string Shown(int status, string sensor, int part = 0) => (string)shown[status][sensor]![part]!;
        JsonNode ecg = Measured()!["channels"]![0]!;
        Assert.All(discovery.Messages, m => Assert.Matches(@"^homeassistant/sensor/[\w-]+/[\w-]+/config$", m.Topic));
        Assert.Equal(("None", "online"), (Shown(0, "ECG LF/HF"), Shown(0, "ECG LF/HF", 1)));
        Assert.NotNull((string?)JsonNode.Parse(Shown(0, "ECG LF/HF", 2))!["withheld"]);
        Assert.Equal((double)ecg["heart_rate_bpm"]!, (double)JsonNode.Parse(Shown(1, "ECG heart rate"))!);
        Assert.Equal((double)ecg["hrv"]!["metrics"]!["rmssd_ms"]!, (double)JsonNode.Parse(Shown(1, "ECG RMSSD"))!);
        Assert.Equal(("good", "None"), (Shown(2, "ECG signal"), Shown(2, "PPG RMSSD")));
        Assert.All(shown[3].AsObject(), s => Assert.Equal(("None", "offline"), (Shown(3, s.Key), Shown(3, s.Key, 1))));
    }

    [Fact]
    public async Task The_recipe_in_Python_prints_each_window()
    {
        await RequireModuleAsync("paho.mqtt.subscribe", "python3-paho-mqtt");
        await _broker.StartAsync();
        string page = File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "docs", "dashboards.md"));
        string recipe = page.Split("```python")[1].Split("```")[0].Replace("1883", $"{_broker.Port}");
        await Live.InProcess.RunAsync(
            "run", "--broker", _broker.Url, "--speed", "max", "--duration", "60", "--channels", "ecg");

        using var python = new ChildProcess(Python, ["-u", "-c", recipe]);

        await Wait.Until(() => !python.Output.IsEmpty || !python.Error.IsEmpty);
        Assert.Matches(@"^hrvedge/simulated/ecg/hrv/60 \S+Z RMSSD \d\d\.\d ms$", Assert.Single(python.Output));
    }

    private static async Task RequireModuleAsync(string module, string package)
    {
        Prerequisite.Require(File.Exists(Python), "Needs the package python3.");
        using var python = new ChildProcess(Python, ["-c", $"import {module}"]);
        Prerequisite.Require(await python.ExitCodeAsync() == 0, $"Needs the package {package}.");
    }
}
