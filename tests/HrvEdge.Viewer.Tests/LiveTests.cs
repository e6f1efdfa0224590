using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Avalonia.Controls;
using Avalonia.Headless.XUnit;
using HrvEdge.Formats;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Testing.Mqtt;

namespace HrvEdge.Viewer.Tests;

public sealed class LiveTests
{
    [AvaloniaFact]
    public async Task A_device_appears_with_its_heart_rate_waveform_beats_and_metrics()
    {
        await using Connected live = await Connected.StartAsync();
        OpenWindow open = live.Open;
        Assert.Contains("No devices yet", open.Texts);

        await live.PublishAsync("bed-1/status", Messages.Status());
        await open.ShowsAsync("The first window is full in 48 s.");
        await live.PublishAsync("bed-1/ecg/wave", Messages.Wave(0, new int[1000]));
        await live.PublishAsync("bed-1/ecg/beat", Messages.Beat(1));
        await live.PublishAsync("bed-1/ecg/beat", Messages.Beat(2, "ectopic"));
        await live.PublishAsync("bed-1/ecg/hrv/60", Messages.Window(1, 38.2468));
        await open.ShowsAsync("38.2");

        Assert.Superset(new HashSet<string> { "bed-1", "Live", "72", "RMSSD", "ms" }, open.Texts.ToHashSet());
        Assert.DoesNotContain("Simulated, not a person", open.Texts);
        await open.DrawsAsync("ECG", "Tachogram");
        Assert.Equal(
            ["time_s,rr_ms,label,reason,nn", "0.800000,800.000,normal,,1", "1.600000,800.000,ectopic,,0"],
            File.ReadAllLines(await open.ExportAsync("ECG beats as CSV", "beats.csv")));
    }

    [AvaloniaFact]
    public async Task A_withheld_value_gives_way_to_its_reason()
    {
        await using Connected live = await Connected.StartAsync();
        OpenWindow open = live.Open;
        StatusMessage status = Messages.Status();
        await live.PublishAsync("bed-1/status", status);
        await live.PublishAsync("bed-1/ecg/hrv/60", Messages.Window(1, 38.2));
        await open.ShowsAsync("38.2");

        ChannelStatus off =
            status.Channels[0] with { State = "lead_off", HeartRateBpm = null, Withheld = "it fell off" };
        await live.PublishAsync("bed-1/status", status with { Channels = [off] });
        await live.PublishAsync("bed-1/ecg/hrv/60", Messages.Window(2, null));
        await open.ShowsAsync("RMSSD: too noisy.");

        Assert.Superset(new HashSet<string> { "Withheld: it fell off", "lead off" }, open.Texts.ToHashSet());
        Assert.Empty(open.Texts.Intersect(["38.2", "72", "0"]));
    }

    [AvaloniaTheory]
    [InlineData("The device is offline.")]
    [InlineData("The device has gone silent.")]
    [InlineData("The broker is not connected.")]
    public async Task A_device_that_is_gone_shows_no_heart_rate(string absence)
    {
        await using Connected live = await Connected.StartAsync();
        OpenWindow open = live.Open;
        await live.PublishAsync("bed-1/status", Messages.Status());
        await open.ShowsAsync("72");

        if (absence.Contains("offline"))
        {
            await live.PublishAsync("bed-1/status", Messages.Status().LastWill());
        }
        else if (absence.Contains("silent"))
        {
            open.Time.Advance(TimeSpan.FromSeconds(9));
        }
        else
        {
            await live.Broker.DisposeAsync();
        }

        await open.ShowsAsync(absence);
        Assert.Empty(open.Texts.Intersect(["72", "Live\nECG: good", "good"]));
    }

    [AvaloniaFact]
    public async Task Clicks_choose_the_device_channel_and_window()
    {
        await using Connected live = await Connected.StartAsync();
        OpenWindow open = live.Open;
        StatusMessage status = Messages.Status();
        ChannelStatus pulse = status.Channels[0] with { Name = "ppg", Signal = "ppg", HeartRateBpm = 90 };
        await live.PublishAsync("bed-1/status", status);
        await open.ShowsAsync("72");
        await live.PublishAsync(
            "demo/status", status with { Simulated = true, Channels = [status.Channels[0], pulse] });
        await live.PublishAsync("demo/ppg/hrv/300", Messages.Window(1, 55.5));
        await open.ShowsAsync("demo");

        open.Click("demo");
        open.Click("PPG");
        open.Click("5 min");

        await open.ShowsAsync("55.5");
        Assert.Superset(new HashSet<string> { "Simulated, not a person", "Pulse rate", "90" }, open.Texts.ToHashSet());
    }

    [AvaloniaFact]
    public async Task Backlog_disk_and_clock_are_listed_and_an_unreadable_message_is_counted()
    {
        await using Connected live = await Connected.StartAsync();
        await live.PublishAsync("bed-1/status", "{\"v\":"u8.ToArray());
        await live.PublishAsync(
            "bed-1/status",
            Messages.Status() with { Backlog = 1234, Disk = new(0, 2_500_000_000), ClockSynced = false });

        await live.Open.ShowsAsync("Backlog of 1,234\nClock not synchronised");
        Assert.Superset(
            new HashSet<string> { "Unreadable messages ignored: 1", "Live\nECG: good\n2.5 GB free" },
            live.Open.Texts.ToHashSet());
    }

    [AvaloniaFact]
    public async Task Earlier_beats_are_asked_for_and_take_their_places_once_each()
    {
        await using Connected live = await Connected.StartAsync();
        ConcurrentQueue<JsonNode> requests = await live.WatchRequestsAsync("bed-1");
        await live.PublishAsync("bed-1/status", Messages.Status());
        await live.PublishAsync("bed-1/ecg/beat", Messages.Beat(4));
        await live.Open.DrawsAsync("Tachogram");
        await live.PublishAsync("bed-1/status", Messages.Status());
        await Wait.Until(() => !requests.IsEmpty);
        Assert.Equal((1, 3), ((int)requests.First()["from_seq"]!, (int)requests.First()["to_seq"]!));

        foreach (int seq in new[] { 1, 2, 2, 3, 4 })
        {
            await live.PublishAsync("bed-1/ecg/beat/resent", Messages.Beat(seq));
        }

        await live.PublishAsync("bed-1/ecg/hrv/60", Messages.Window(1, 38.2));
        await live.Open.ShowsAsync("38.2");
        Assert.Equal(
            ["0.800000", "1.600000", "2.400000", "3.200000"],
            File.ReadLines(await live.Open.ExportAsync("ECG beats as CSV", "b.csv")).Skip(1).Select(row => row[..8]));
    }

    [AvaloniaFact]
    public async Task Earlier_events_are_asked_for_though_no_other_follows()
    {
        await using Connected live = await Connected.StartAsync();
        ConcurrentQueue<JsonNode> requests = await live.WatchRequestsAsync("bed-1");
        await live.PublishAsync("bed-1/status", Messages.Status() with { Events = 200 });
        await live.PublishAsync("bed-1/status", Messages.Status() with { Events = 201, Source = "second status" });
        await live.Open.ShowsAsync("second status");
        await live.PublishAsync("bed-1/status", Messages.Status() with { Events = 201 });
        await Wait.Until(() => !requests.IsEmpty);

        JsonNode request = requests.First();
        Assert.Equal(("event", 81, 200), ((string?)request["topic"], (int)request["from_seq"]!, (int)request["to_seq"]!));
    }

    [AvaloniaFact]
    public async Task A_login_over_tls_is_remembered_but_for_its_password()
    {
        await using var open = new OpenWindow();
        var authority = new TestAuthority(open.Folder, "ca");
        (string certificate, string key) = authority.Issue("broker");
        await using var broker = new EmbeddedBroker(
            0,
            login: new BrokerLogin { User = "ward", Password = "right secret", CertFile = certificate, KeyFile = key });
        await broker.PrepareAsync();
        open.Type("Broker", "http://localhost");
        open.Click("Connect");
        await open.ShowsAsync("Write the broker's address as");

        open.Type("Broker", $"{broker.Address}");
        open.Type("User", "ward");
        open.Type("Password", "wrong secret");
        open.Picked = authority.File;
        open.Click(open.Named<Button>("Find the authority"));
        open.Click("Connect");
        await open.ShowsAsync("refused the user or the password");
        open.Click("Change the connection");
        open.Type("Password", "right secret");
        open.Click("Connect");
        await open.ShowsAsync("Connected");

        string remembered = File.ReadAllText(open.Folder.PathOf("viewer.json"));
        Assert.Contains("\"ward\"", remembered);
        Assert.DoesNotContain("secret", remembered);
    }

    [AvaloniaFact]
    public async Task The_demo_is_marked_fills_every_view_and_saves_files_that_open_again()
    {
        await using var open = new OpenWindow();
        open.Click("Start the demo");
        await Wait.Until(() => open.Texts.Contains("bpm") && open.Model.Live!.Device!.History.Status.TimeS >= 420);
        Assert.Contains("Simulated, not a person", open.Texts);

        await open.ShowsAsync("Pulse arrival 3");
        open.Click("Trends");
        await Wait.Until(() => open.Model.Live!.Device is { Right.Withheld: null } && open.Texts.Contains("LF/HF"));
        open.Click("Spectrum and Poincaré");
        await open.ShowsAsync("Poincaré plot");
        Assert.Equal((null, null), (open.Model.Live!.Device!.Left!.Withheld, open.Model.Live.Device.Right!.Withheld));
        open.Click("Events");
        await open.ShowsAsync("Started: simulated heart.");

        Assert.Contains(
            "\n0,60,", File.ReadAllText(await open.ExportAsync("ECG windows of 1 min as CSV", "windows.csv")));
        foreach (string what in new[] { "beats", "waveform" })
        {
            using var input =
                BeatInput.Open(await open.ExportAsync($"ECG {what} as CSV", $"{what}.csv"), new InputOptions());
            Assert.Equal(70, input.FindAll(null, null, default).Beats.Length / input.Duration.TotalMinutes, 0.5);
        }
    }
}
