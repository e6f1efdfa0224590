using System.Diagnostics;
using System.Runtime.InteropServices;
using Avalonia.Headless;
using Avalonia.Headless.XUnit;
using Avalonia.Input;
using Avalonia.Threading;
using HrvEdge.Core;
using HrvEdge.Devices.Simulation;
using HrvEdge.Viewer.Review;

namespace HrvEdge.Viewer.Tests;

/// <summary>Prints the figures that docs/viewer.md states. It runs only when asked for.</summary>
public sealed class DayMeasurement
{
    private const int Hertz = 250;
    private const int Steps = 100;

    [AvaloniaFact(Explicit = true)]
    public async Task A_day_of_ecg_is_opened_panned_and_edited()
    {
        await using var open = new OpenWindow();
        open.Picked = WriteDay(open.Folder);
        await TimeAsync("Open, to the first picture", 1, async () =>
        {
            open.Click("Open a file…");
            await open.DrawsAsync("ECG", "Intervals", "Whole recording");
        });
        await TimeAsync("From then to every metric", 1, () => open.ShowsAsync("Normal intervals cover"));

        ReviewViewModel review = open.Model.Files.Review!;
        TimeStrip strip = open.Named<TimeStrip>("Beats");
        async Task PressAsync(PhysicalKey key)
        {
            open.Window.KeyPressQwerty(key, RawInputModifiers.None);
            while (!strip.IsCurrent)
            {
                await Task.Delay(1);
                Dispatcher.UIThread.RunJobs();
                AvaloniaHeadlessPlatform.ForceRenderTimerTick();
            }
        }

        foreach (double width in new[] { 10, 300, 3600, 7200.0 })
        {
            review.View = new Viewport(0, width, review.View.Whole);
            await TimeAsync($"Pan a view of {width} s", Steps, () => PressAsync(PhysicalKey.ArrowRight));
            Assert.Equal(Steps * 0.1 * width, review.View.From, 0.01);
        }

        review.View = new Viewport(0, 10, review.View.Whole);
        open.Press(PhysicalKey.N);
        await TimeAsync("Delete a beat, to its picture", 1, () => PressAsync(PhysicalKey.Delete));
        await TimeAsync("From then to every metric", 1, () => Wait.Until(() => !review.Analysis.IsStale));
        Console.WriteLine($"Peak memory: {Process.GetCurrentProcess().PeakWorkingSet64 / 1_000_000} MB");
    }

    private static async Task TimeAsync(string what, int times, Func<Task> work)
    {
        (long start, TimeSpan cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        for (int i = 0; i < times; i++)
        {
            await work();
        }

        Console.WriteLine(
            $"{what}: {Stopwatch.GetElapsedTime(start).TotalMilliseconds / times:F0} ms, "
            + $"CPU {(Environment.CpuUsage.TotalTime - cpu).TotalMilliseconds / times:F0} ms");
    }

    private static string WriteDay(TempFolder folder)
    {
        var heart = new SimulatedHeart(new HeartOptions { VentricularEctopics = 0.005, Noise = 0.02, Wander = 0.1 });
        int[] minute = new int[60 * Hertz];
        using FileStream samples = File.Create(folder.PathOf("day.dat"));
        for (long first = 0; first < 86_400 * Hertz; first += minute.Length)
        {
            heart.Read(SignalKind.Ecg, Hertz, first, minute);
            samples.Write(MemoryMarshal.AsBytes(Array.ConvertAll(minute, sample => (short)sample).AsSpan()));
        }

        return folder.Write(
            "day.hea",
            $"day 1 {Hertz} {86_400 * Hertz}\nday.dat 16 {SimulatedHeart.CountsPerMillivolt} 16 0 0 0 0 ECG\n");
    }
}
