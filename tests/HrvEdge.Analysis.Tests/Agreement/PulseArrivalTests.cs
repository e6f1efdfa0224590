using HrvEdge.Analysis.Agreement;
using HrvEdge.Core;

namespace HrvEdge.Analysis.Tests.Agreement;

public class PulseArrivalTests
{
    [Theory]
    [InlineData(1.0, 0.25)]
    [InlineData(0.8, 0.55)]
    [InlineData(0.4, 0.45)]
    public void Each_window_has_the_delay_even_if_it_spans_the_next_beat(double interval, double delay)
    {
        double[] waves = Heart(interval, seed: 1);
        List<ArrivalWindow> windows = Run(waves, [.. waves.Where((_, n) => n % 7 != 0).Select(time => time + delay)]);

        Assert.Equal(Enumerable.Range(6, 55).Select(n => n * 5.0), windows.Select(window => window.EndS));
        Assert.All(windows, window => Assert.Equal(delay * 1000, window.QuartilesMs?[1] ?? 0, 0.01));
    }

    [Fact]
    public void The_pulse_of_another_heart_is_withheld() => Assert.All(
        Run(Heart(0.8, seed: 1), Heart(0.9, seed: 2)), window => Assert.Contains("not in step", window.Withheld));

    [Fact]
    public void A_pulse_that_comes_before_its_R_wave_is_withheld()
    {
        double[] waves = Heart(0.8, seed: 1);

        Assert.All(Run(waves, [.. waves.Select(time => time - 0.2)]), window => Assert.Null(window.QuartilesMs));
    }

    [Fact]
    public void A_side_that_has_ended_is_not_waited_for_for_ever()
    {
        List<ArrivalWindow> windows = [];
        new PulseArrival(windows.Add).Ecg.OnSettled(600_000_000);

        Assert.Equal(480, windows[^1].EndS);
        Assert.All(windows, window => Assert.NotNull(window.Withheld));
    }

    private static double[] Heart(double interval, int seed)
    {
        var random = new Random(seed);
        double time = 0;
        return [.. Enumerable.Range(0, 1000)
            .Select(_ => time += interval * (0.95 + (0.1 * random.NextDouble())))
            .TakeWhile(seconds => seconds < 299)];
    }

    // The ECG comes 20 s ahead of the PPG, as from a device that holds nothing back.
    private static List<ArrivalWindow> Run(double[] waves, double[] pulses)
    {
        List<ArrivalWindow> windows = [];
        var arrival = new PulseArrival(windows.Add);
        foreach ((IBeatSink side, double time, _) in waves.Select(time => (arrival.Ecg, time, Due: time))
            .Concat(pulses.Select(time => (arrival.Ppg, time, Due: time + 20)))
            .OrderBy(beat => beat.Due))
        {
            side.OnBeat(new Beat((long)(time * 1e6), 0, BeatLabel.Normal, BeatReason.None, isNormalToNormal: false));
            side.OnSettled((long)(time * 1e6));
        }

        arrival.Ecg.OnSettled(300_000_000);
        arrival.Ppg.OnSettled(300_000_000);
        return windows;
    }
}
