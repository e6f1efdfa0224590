using System.Text.Json;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;

namespace HrvEdge.Cli.Tests.Compare;

public sealed class CompareCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void One_file_gives_its_ECG_against_its_PPG_with_the_true_arrival_time()
    {
        var heart = new SimulatedHeart(new HeartOptions { VentricularEctopics = 0.02 });
        string path = Write("both.csv", heart, 320);
        double[] arrivals = [.. heart.Beats(320).Where(beat => !beat.IsEctopic)
            .Select(beat => 1000 * (beat.PulseSeconds - beat.Seconds))];

        JsonElement json = Json(path, "--rate", "125");

        JsonElement recording = json.GetProperty("recordings")[0];
        Assert.True(recording.GetProperty("delay").GetProperty("is_pulse_arrival").GetBoolean());
        Assert.Equal(arrivals.Average(), Number(recording, "delay", "median_ms"), 30.0);
        Assert.InRange(Number(recording, "intervals_ms", "r"), 0.98, 1);
        Assert.Equal((60, 5), (Number(json, "window_s"), Number(json, "metrics", "mean_nn_ms", "n")));
        Assert.Contains(
            "needs 2 min", json.GetProperty("metrics").GetProperty("lf_hf").GetProperty("withheld").GetString());
        Assert.Equal(
            JsonElement.Parse(CliRun.Of("analyze", path, "--rate", "125", "--signal", "ppg", "--json").Output)
                .GetProperty("metrics"),
            recording.GetProperty("other").GetProperty("metrics"),
            JsonElement.DeepEquals);
    }

    [Theory]
    [InlineData("pan-tompkins", "ECG", -20, 20)]
    [InlineData("ssf", "PPG", 200, 500)]
    public void A_second_detector_reads_the_channel_of_its_kind(string detector, string channel, int least, int most)
    {
        string path = Write("both.csv", new SimulatedHeart(), 60);

        JsonElement recording =
            Json(path, "--rate", "125", "--other-detector", detector).GetProperty("recordings")[0];

        Assert.Equal(channel, recording.GetProperty("other").GetProperty("channel").GetString());
        Assert.InRange(Number(recording, "delay", "median_ms"), least, most);
    }

    [Fact]
    public void Two_files_that_start_apart_are_lined_up()
    {
        var random = new Random(1);
        string[] lines = [.. Enumerable.Range(0, 900).Select(_ => $"{780 + random.Next(60)}\n")];
        double lateMs = lines[..75].Sum(line => JsonElement.Parse(line).GetDouble());

        JsonElement json =
            Json(_folder.Write("a.txt", string.Concat(lines)), _folder.Write("b.txt", string.Concat(lines[75..])));

        JsonElement recording = json.GetProperty("recordings")[0];
        Assert.Equal(-lateMs, Number(recording, "delay", "median_ms"), 0.1);
        Assert.Equal(
            (825, 0), (Number(recording, "intervals_ms", "n"), Number(recording, "intervals_ms", "upper_limit")));
        Assert.Equal((0, 0), (Number(recording, "beats", "only_reference"), Number(recording, "beats", "only_other")));
        Assert.InRange(Number(json, "metrics", "rmssd_ms", "r"), 0.95, 1);
    }

    [Fact]
    public void A_folder_is_compared_across_recordings_and_a_bad_file_is_named()
    {
        foreach (int seed in Enumerable.Range(1, 5))
        {
            var options = new HeartOptions { Seed = seed, BeatsPerMinute = 55 + (6 * seed) };
            Write($"{seed}.csv", new SimulatedHeart(options), 65);
        }

        _folder.Write("empty.csv", "");
        var run = CliRun.Of("compare", _folder.Root, "--rate", "125", "--report", _folder.PathOf("study.html"));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Left out empty.csv", run.Error);
        Assert.Contains("pulse rate variability", run.Output);
        Assert.Contains("Agreement across 5 recordings", run.Output);
        Assert.Matches(@"Mean NN \(ms\) +5 .* 1\.000 +1\.000", run.Output);
        Assert.Contains("aria-label=\"RMSSD: Bland-Altman\"", File.ReadAllText(_folder.PathOf("study.html")));
    }

    [Fact]
    public void Too_little_gives_reasons_and_no_numbers()
    {
        string path = _folder.Write("rr.txt", "800\n810\n790\n");

        var run = CliRun.Of("compare", path, path, "--report", _folder.PathOf("r.pdf"));

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("too few beats to pair", run.Output);
        Assert.Contains("needs 5 windows with a value on both sides, and has 0", run.Output);
        Assert.DoesNotContain("NaN", run.Output);
    }

    [Fact]
    public void Questions_about_the_second_side_name_its_options()
    {
        string path = Write("both.csv", new SimulatedHeart(), 10);

        var run = CliRun.Of("compare", path, path, "--rate", "125");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("--other-rate", run.Error);
    }

    [Theory]
    [InlineData("give their folder", "a", "b", "c")]
    [InlineData("not one of each", ".", "b")]
    [InlineData("only one side", "-")]
    [InlineData("10 s or more", "a", "--window", "0")]
    public void Wrong_usage_is_explained(string words, params string[] arguments)
    {
        var run = CliRun.Of(["compare", .. arguments]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public void The_raters_beats_of_ECG_and_PPG_pair_one_to_one()
    {
        JsonElement recording = Json(TestData.PathOf("capnobase/0009.atr"), TestData.PathOf("capnobase/0009.ppg"))
            .GetProperty("recordings")[0];

        Assert.Equal((0, 0), (Number(recording, "beats", "only_reference"), Number(recording, "beats", "only_other")));
        Assert.InRange(Number(recording, "delay", "median_ms"), 150, 400);
    }

    private static JsonElement Json(params string[] arguments)
    {
        var run = CliRun.Of(["compare", "--json", .. arguments]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonElement.Parse(run.Output);
    }

    private static double Number(JsonElement json, params string[] path) =>
        path.Aggregate(json, (element, key) => element.GetProperty(key)).GetDouble();

    private string Write(string name, SimulatedHeart heart, double seconds)
    {
        int[] Samples(SignalKind kind) => heart.Samples(kind, 125, seconds);
        IEnumerable<string> rows = Samples(SignalKind.Ecg).Zip(Samples(SignalKind.Ppg), (ecg, ppg) => $"{ecg},{ppg}\n");
        return _folder.Write(name, "ECG,PPG\n" + string.Concat(rows));
    }
}
