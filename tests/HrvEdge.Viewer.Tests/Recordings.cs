using Avalonia;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;
using HrvEdge.Viewer.Review;

namespace HrvEdge.Viewer.Tests;

/// <summary>Files to open, and the way to a moment in them.</summary>
internal static class Recordings
{
    /// <summary>Intervals of 790 and 810 ms in turn, so that RMSSD is 20 ms. The beat at 40 s is missing.</summary>
    public static string Intervals => "rr_ms\n" + string.Join('\n', Enumerable.Range(0, 150)
        .Where(i => i != 50).Select(i => i == 49 ? 1600 : i % 2 == 0 ? 790 : 810));

    public static string Heart(double seconds, double ectopics = 0)
    {
        var heart = new SimulatedHeart(new HeartOptions { VentricularEctopics = ectopics });
        return "time_s,ecg,ppg\n" + string.Concat(
            heart.Samples(SignalKind.Ecg, 125, seconds).Zip(heart.Samples(SignalKind.Ppg, 125, seconds))
                .Select((row, i) => $"{i / 125.0},{row.First},{row.Second}\n"));
    }

    public static async Task<OpenWindow> OpenAsync(string name, string text)
    {
        var open = new OpenWindow();
        open.Picked = open.Folder.Write(name, text);
        open.Click("Open a file…");
        await open.ShowsAsync("Normal intervals cover");
        return open;
    }

    public static async Task<Point> PointAtAsync(this OpenWindow open, double seconds, string strip = "Beats")
    {
        string[] titles = ["ECG", "Intervals", "Whole recording"];
        await open.DrawsAsync(open.Model.Files.Review!.HasWaveform ? titles : titles[1..]);
        TimeStrip view = open.Named<TimeStrip>(strip);
        return view.TranslatePoint(new Point(view.PixelOf(seconds), view.Area.Center.Y), open.Window)!.Value;
    }
}
