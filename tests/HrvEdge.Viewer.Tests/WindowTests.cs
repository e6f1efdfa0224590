using Avalonia.Headless;
using Avalonia.Headless.XUnit;
using Avalonia.Media.Imaging;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Plots;
using SkiaSharp;

namespace HrvEdge.Viewer.Tests;

public sealed class WindowTests
{
    [AvaloniaFact]
    public async Task A_device_appears_with_its_heart_rate_waveform_beats_and_metrics()
    {
        await using OpenWindow open = await OpenWindow.ConnectedAsync();
        Assert.Contains("No devices yet", open.Texts);

        await open.PublishAsync("bed-1/status", Messages.Status());
        await open.ShowsAsync("The first window is full in 48 s.");
        await open.PublishAsync("bed-1/ecg/wave", Messages.Wave(0, new int[1000]));
        await open.PublishAsync("bed-1/ecg/beat", Messages.Beat(1));
        await open.PublishAsync("bed-1/ecg/beat", Messages.Beat(2, "ectopic"));
        await open.PublishAsync("bed-1/ecg/hrv/60", Messages.Window(1, 38.2468));
        await open.ShowsAsync("38.2");

        Assert.Superset(new HashSet<string> { "bed-1", "Live", "72", "RMSSD", "ms" }, open.Texts.ToHashSet());
        Assert.DoesNotContain("Simulated, not a person", open.Texts);
        Assert.Equal(
            [(0.8, 1.6), (0.8, 1.6)],
            open.Visible<TracePlot>().Select(plot => (plot.Trace!.Normal.Single().X, plot.Trace.Ectopic.Single().X)));
    }

    [AvaloniaFact]
    public async Task A_withheld_value_gives_way_to_its_reason()
    {
        await using OpenWindow open = await OpenWindow.ConnectedAsync();
        StatusMessage status = Messages.Status();
        await open.PublishAsync("bed-1/status", status);
        await open.PublishAsync("bed-1/ecg/hrv/60", Messages.Window(1, 38.2));
        await open.ShowsAsync("38.2");

        ChannelStatus off =
            status.Channels[0] with { State = "lead_off", HeartRateBpm = null, Withheld = "it fell off" };
        await open.PublishAsync("bed-1/status", status with { Channels = [off] });
        await open.PublishAsync("bed-1/ecg/hrv/60", Messages.Window(2, null));
        await open.ShowsAsync("Withheld: too noisy");

        Assert.Superset(new HashSet<string> { "Withheld: it fell off", "lead off" }, open.Texts.ToHashSet());
        Assert.Empty(open.Texts.Intersect(["38.2", "72", "0"]));
    }

    [AvaloniaTheory]
    [InlineData("The device is offline.")]
    [InlineData("The device has gone silent.")]
    [InlineData("The broker is not connected.")]
    public async Task A_device_that_is_gone_shows_no_heart_rate(string absence)
    {
        await using OpenWindow open = await OpenWindow.ConnectedAsync();
        await open.PublishAsync("bed-1/status", Messages.Status());
        await open.ShowsAsync("72");

        if (absence.Contains("offline"))
        {
            await open.PublishAsync("bed-1/status", Messages.Status().LastWill());
        }
        else if (absence.Contains("silent"))
        {
            open.Time.Advance(TimeSpan.FromSeconds(9));
        }
        else
        {
            await open.Broker.DisposeAsync();
        }

        await open.ShowsAsync(absence);
        Assert.Empty(open.Texts.Intersect(["72", "Live", "good"]));
    }

    [AvaloniaFact]
    public async Task Clicks_choose_the_device_channel_and_window()
    {
        await using OpenWindow open = await OpenWindow.ConnectedAsync();
        StatusMessage status = Messages.Status();
        ChannelStatus pulse = status.Channels[0] with { Name = "ppg", Signal = "ppg", HeartRateBpm = 90 };
        await open.PublishAsync("bed-1/status", status);
        await open.ShowsAsync("72");
        await open.PublishAsync(
            "demo/status", status with { Simulated = true, Channels = [status.Channels[0], pulse] });
        await open.PublishAsync("demo/ppg/hrv/300", Messages.Window(1, 55.5));
        await open.ShowsAsync("demo");

        open.Click("demo");
        open.Click("PPG");
        open.Click("5 min");

        await open.ShowsAsync("55.5");
        Assert.Superset(new HashSet<string> { "Simulated, not a person", "Pulse rate", "90" }, open.Texts.ToHashSet());
    }

    [AvaloniaFact]
    public async Task A_wrong_address_or_message_is_explained_in_the_window()
    {
        await using OpenWindow open = await OpenWindow.ConnectedAsync();
        await open.PublishAsync("bed-1/status", "{\"v\":"u8.ToArray());
        await open.ShowsAsync("Unreadable messages ignored: 1");

        open.EnterAddress("http://localhost");

        Assert.Contains(open.Texts, text => text.StartsWith("Write the broker's address as", StringComparison.Ordinal));
    }

    [AvaloniaFact]
    public async Task The_theme_button_also_repaints_the_plots()
    {
        await using OpenWindow open = await OpenWindow.ConnectedAsync();
        await open.PublishAsync("bed-1/status", Messages.Status());
        await open.PublishAsync("bed-1/ecg/wave", Messages.Wave(0, new int[1000]));
        await Wait.Until(() => open.Visible<TracePlot>().Any(plot => plot.Trace!.Line.Length > 0));
        Assert.InRange(LightShare(open), 0.95, 1);

        open.Click(open.Window.ThemeButton);

        Assert.InRange(LightShare(open), 0, 0.05);
    }

    private static double LightShare(OpenWindow open)
    {
        using WriteableBitmap frame = open.Window.CaptureRenderedFrame()!;
        using var png = new MemoryStream();
        frame.Save(png, PngBitmapEncoderOptions.Default);
        using SKBitmap picture = SKBitmap.Decode(png.ToArray());
        return picture.Pixels.Average(pixel => pixel.Green > 128 ? 1 : 0);
    }
}
