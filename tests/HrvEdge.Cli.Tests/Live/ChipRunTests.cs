using System.Device.Gpio;
using System.Globalization;
using System.Text.Json.Nodes;
using HrvEdge.Cli.Live;
using HrvEdge.Devices;
using HrvEdge.Emulators;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Links;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Cli.Tests.Live;

/// <summary>Emulated chips and several sources, through a whole run to Mosquitto.</summary>
public sealed class ChipRunTests : IDisposable
{
    private readonly Mosquitto _broker = new();
    private readonly TempFolder _folder = new();

    public void Dispose()
    {
        _broker.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_fast_chip_with_faults_publishes_true_times_that_its_recording_gives_again()
    {
        Playback heart = Playback.Load(
            "simulate:bpm=60,hf=0,lf=0", new SourceOptions { RateHz = 500, Duration = TimeSpan.FromSeconds(200) });
        var board = new Board();
        var chip = new Ads1115Emulator(board, (_, t) => (heart.Code(0, t, 14) ?? 0) / 8000.0) { Pace = 1.05 };
        chip.Unplug(20, 25);
        board.Gpio.IsHigh = _ => board.Seconds is > 40 and < 45;
        board.At(50, () => board.Gpio.Tell(22, PinEventTypes.Falling));
        var options = new RunOptions
        {
            Source = "ads1115:ready=17,lo-plus=23",
            SourceOptions = chip.Options with { Duration = TimeSpan.FromSeconds(180) },
            Button = 22,
            Store = new StoreOptions { Folder = _folder.PathOf("data") },
            Mqtt = new MqttOptions { Broker = BrokerAddress.Loopback(_broker.Port) },
        };
        await _broker.StartAsync("max_queued_messages 100000");
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        await InProcess.RunAsync(() => LiveRun.Execute(options, new Terminal(TextWriter.Null, TextWriter.Null)));
        await subscriber.StatusAsync("stopped");

        JsonNode last = subscriber.On("ecg/hrv/60")[^1];
        Assert.Equal(180, (double)last["end_s"]!);
        Assert.Equal(1000, (double)last["metrics"]!["mean_nn_ms"]!, 1.0);
        Assert.Superset(
            new HashSet<string?> { "notice", "gap", "lead_off", "marker" },
            subscriber.On("event").Select(message => (string?)message["type"]).ToHashSet());
        Assert.All(subscriber.On("ecg/wave"), wave => Assert.Equal(262.5, (double)wave["rate_hz"]!, 0.1));

        // Naming a detector finds the beats again, in the stored samples and rates.
        string file = Assert.Single(DataFolder.Recordings(options.Store.Folder));
        double[] published = [.. subscriber.On("ecg/beat").Select(beat => (double)beat["time_s"]!)];
        Assert.Equal(published, BeatTimes(file, "--detector", "default"));

        string edf = _folder.PathOf("copy.edf");
        Assert.Equal(0, CliRun.Of("export", file, edf).ExitCode);
        Assert.Equal(published[^5], BeatTimes(edf)[^5], 0.005);

        await InProcess.RunAsync("run", "--broker", _broker.Url, "--source", $"replay:{file}", "--speed", "max");
        await Wait.Until(() => subscriber.On("ecg/beat").Length >= 2 * published.Length);
        Assert.Equal(published, subscriber.On("ecg/beat")[published.Length..].Select(beat => (double)beat["time_s"]!));
    }

    [Fact]
    public async Task Two_sources_give_the_pulse_arrival_time_of_one()
    {
        await _broker.StartAsync("max_queued_messages 100000");
        MosquittoSub subscriber = await _broker.SubscribeAsync();
        string[] run = ["run", "--broker", _broker.Url, "--speed", "max", "--duration", "60"];
        await InProcess.RunAsync([.. run]);
        CliRun two = await InProcess.RunAsync(
            [.. run, "--source", "simulate:ecg=1,rate=500", "--source", "simulate:ppg=1,rate=100"]);
        await Wait.Until(() => subscriber.On("ppg/pat").Length == 14);

        double[] medians = [.. subscriber.On("ppg/pat").Select(message => (double)message["pat_ms"]!)];
        Assert.All(medians[7..], (median, n) => Assert.Equal(medians[n], median, 1.0));
        Assert.Contains($"arrival {medians[^1]:F0} ms from R wave to pulse", two.Output);
    }

    [Theory]
    [InlineData("--led takes a GPIO number", "--led", "40")]
    [InlineData("GPIO 5 is given for --led and --button", "--led", "5", "--button", "5")]
    [InlineData("GPIO 17 is given for ready and --led", "--led", "17", "--source", "ads1292r")]
    public void A_wrong_pin_is_wrong_usage(string cure, params string[] options)
    {
        CliRun run = CliRun.Of(["run", .. options]);

        Assert.Contains(cure, run.Error);
        Assert.Equal(2, run.ExitCode);
    }

    private static double[] BeatTimes(params string[] args) => [.. CliRun.Of(["beats", .. args]).Output
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..]
        .Select(line => double.Parse(line.Split(',')[0], CultureInfo.InvariantCulture))];
}
