using System.Globalization;
using System.Text.Json.Nodes;
using HrvEdge.Analysis.Signals;
using HrvEdge.Cli.Tests.Live;
using HrvEdge.Core;
using HrvEdge.Testing.Mqtt;

using static HrvEdge.Cli.Tests.Live.ScriptedRun;

namespace HrvEdge.Cli.Tests.Recordings;

/// <summary>A recording gives the numbers that were published, by every way of reading it.</summary>
public sealed class ReanalysisTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Its_own_settings_and_detector_serve_the_file_commands_and_a_replay()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        MosquittoSub subscriber = await broker.SubscribeAsync();
        string[] run = ["run", "--broker", broker.Url, "--speed", "max"];
        await InProcess.RunAsync(
        [
            .. run, "--data-dir", _folder.Root, "--device-id", "a", "--source", "simulate:ectopic=0.02,noise=0.02",
            "--duration", "200", "--detector", "pan-tompkins", "--preset", "kubios", "--detrend", "linear",
        ]);
        string file = Assert.Single(Directory.GetFiles(_folder.Root, "*.hrvedge"));
        await InProcess.RunAsync([.. run, "--device-id", "b", "--source", $"replay:{file}"]);
        await Wait.Until(() => subscriber.On("b/event").Any(message => $"{message["type"]}" == "stop"));

        AssertAsPublished(subscriber, "a/ecg", file);
        AssertAsPublished(subscriber, "a/ecg", file, "--detector", "pan-tompkins");
        AssertAsPublished(subscriber, "a/ppg", file, "--signal", "ppg");
        AssertAsPublished(subscriber, "b/ecg", file);
        Assert.True((bool?)subscriber.On("b/ecg/beat")[0]["simulated"]);
        Assert.NotEqual(CliRun.Of("beats", file).Output, CliRun.Of("beats", file, "--detector", "default").Output);

        JsonNode window = subscriber.On("a/ecg/hrv/60")[20];
        JsonNode analysis =
            JsonNode.Parse(CliRun.Of("analyze", file, "--from", "100", "--to", "160", "--json").Output)!;
        Assert.All(
            ["metrics", "withheld", "settings"], key => Assert.True(JsonNode.DeepEquals(window[key], analysis[key])));
        Assert.Equal(60 * 250, (int)analysis["input"]!["count"]!);
        Assert.Contains("\"detrend\": \"none\"", CliRun.Of("analyze", file, "--preset", "default", "--json").Output);
        Assert.Contains("kubios", CliRun.Of("compare", file, "--json").Output);

        string edf = _folder.PathOf("out.edf");
        Assert.Equal(0, CliRun.Of("export", file, edf).ExitCode);
        Assert.Equal(CliRun.Of("beats", file).Output, CliRun.Of("beats", edf, "--detector", "pan-tompkins").Output);
    }

    [Fact]
    public async Task Gaps_and_clock_corrections_are_played_back_and_it_can_be_read_while_it_is_written()
    {
        using var run = new ScriptedRun();
        string early = "";
        (MosquittoSub subscriber, _) = await run.RunAsync(sink =>
        {
            sink.OnSamples(0, 0, HalfMinute);
            sink.OnRate(0, 30 * Hertz, 255_000_000);
            sink.OnSamples(0, 30 * Hertz, HalfMinute);
            run.Parts.Store.Flush();
            early = CliRun.Of("beats", run.File).Output;
            sink.OnGap(0, 60 * Hertz, 3 * Hertz, GapCause.LeadOff);
            sink.OnRate(0, 63 * Hertz, 247_123_456);
            sink.OnSamples(0, 63 * Hertz, HalfMinute);
        });

        AssertAsPublished(subscriber, "ecg", run.File);
        AssertAsPublished(subscriber, "ecg", run.File, "--detector", "default");
        Assert.InRange(early.Count(character => character == '\n'), 60, 72);
        Assert.StartsWith(early, CliRun.Of("beats", run.File).Output);
        Assert.Contains("lead_off", CliRun.Of("analyze", run.File, "--detector", "default", "--json").Output);
    }

    [Fact]
    public async Task A_sensor_that_sends_only_beats_is_analysed_from_them()
    {
        using var run = new ScriptedRun { HasSamples = false };
        (MosquittoSub subscriber, _) = await run.RunAsync(sink =>
        {
            for (int second = 0; second < 70; second++)
            {
                int late = second % 2 * 20_000;
                var beat = new Beat((second * 1_000_000L) + late, 980_000 + (2 * late), default, default, true);
                sink.OnGap(0, second * Hertz, Hertz, GapCause.NotSent);
                sink.OnFinding(0, new Finding(beat.TimeUs, SignalState.Good, beat));
            }
        });

        AssertAsPublished(subscriber, "ecg", run.File);
        Assert.Equal(40, (double)subscriber.On("hrv/60")[0]["metrics"]!["rmssd_ms"]!);
        Assert.Equal(0, CliRun.Of("export", run.File, _folder.PathOf("beats.hea")).ExitCode);
        Assert.Contains("no waveform", CliRun.Of("export", run.File, _folder.PathOf("wave.edf")).Error);
        Assert.Contains("no waveform", CliRun.Of("run", "--listen", "0", "--source", $"replay:{run.File}").Error);
    }

    private static void AssertAsPublished(MosquittoSub subscriber, string channel, params string[] input)
    {
        Dictionary<string, string>[] Table(params string[] command)
        {
            string[][] rows =
                [.. CliRun.Of([.. command, .. input]).Output.TrimEnd().Split('\n').Select(row => row.Split(','))];
            return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
        }

        static double? Number(string cell) => cell == "" ? null : double.Parse(cell, CultureInfo.InvariantCulture);

        JsonNode[] windows = subscriber.On($"{channel}/hrv/60");
        string[] keys = [.. windows[0]["metrics"]!.AsObject().Select(metric => metric.Key)];
        Assert.Equal(
            subscriber.On($"{channel}/beat").Select(b => ((double?)b["time_s"], (double?)b["rr_ms"], $"{b["label"]}")),
            Table("beats").Select(row => (Number(row["time_s"]), Number(row["rr_ms"]), row["label"])));
        Assert.Equal(
            windows.SelectMany(window => keys.Select(key => (double?)window["metrics"]![key])),
            Table("windows", "--step", "5").SelectMany(row => keys.Select(key => Number(row[key]))));
    }
}
