using HrvEdge.Core;
using HrvEdge.Emulators;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;

namespace HrvEdge.Devices.Tests;

/// <summary>Real recordings as the voltages and the light that the chips measure, by clocks that are off.</summary>
public class ChipRecordingTests
{
    private const double Seconds = 460;

    [Theory]
    [InlineData("ads1115:ready=17", 1.05)]
    [InlineData("ads1115:ready=17,rate=860", 0.95)]
    [InlineData("ads1115", 0.95)]
    [InlineData("ads1292r:rate=500", 1.05)]
    [InlineData("max30102", 1.05, "capnobase/0009.hea")]
    [InlineData("max30102", 0.95, "capnobase/0016.hea")]
    public void A_chip_gives_the_beats_of_the_file(string spec, double pace, string name = "mitdb/100.hea")
    {
        bool isPulse = spec.StartsWith("max", StringComparison.Ordinal);
        (string record, InputSignal signal) = (TestData.PathOf(name), isPulse ? InputSignal.Ppg : InputSignal.Ecg);
        Board board = Jittery();
        SourceOptions options = Wire(spec, board, Playback.Load(record, isPulse ? "ppg" : "1=ecg"), pace);
        Beat[] got = Within(Taken.From(spec, options, Seconds).Beats()), file = Within(BeatsOf(record, signal));

        // A chip starts up to half a second into the recording.
        file = [.. file.SkipWhile(beat => beat.TimeUs < got[0].TimeUs - 50_000).Take(got.Length)];
        got = got[..file.Length];
        int relabelled = got.Zip(file).Count(pair => pair.First.Label != pair.Second.Label);
        Assert.InRange(got.Length, 500, 1000);
        double[] errorsMs = [.. got.Zip(file, (a, b) => (a.IntervalUs - b.IntervalUs) / 1e3)];
        double rms = Math.Sqrt(errorsMs.Average(error => error * error));
        double worstMinute = got.Zip(file).Where(pair => pair.First.TimeUs > 60e6)
            .GroupBy(pair => pair.First.TimeUs / 60_000_000)
            .Max(minute =>
                Math.Abs(1 - ((double)minute.Sum(p => p.First.IntervalUs) / minute.Sum(p => p.Second.IntervalUs))));
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{got.Length} beats, {relabelled} relabelled, intervals {rms:F2} ms rms, "
            + $"worst minute's mean {100 * worstMinute:F4} %, RMSSD {Rmssd(got):F2} for {Rmssd(file):F2} ms");
        Assert.InRange(relabelled, 0, isPulse ? got.Length / 100 : 0);
        Assert.InRange(rms, 0, isPulse ? 1.5 : 0.3);
        Assert.InRange(worstMinute, 0, 0.0001);
        Assert.Equal(Rmssd(file), Rmssd(got), isPulse ? 0.5 : 0.05);
    }

    [Fact]
    public void Two_chips_with_different_clocks_give_the_pulse_arrival_times_of_the_file()
    {
        string record = TestData.PathOf("capnobase/0016.hea");

        // Each chip has a thread, and so a clock, of its own here. They show the same time when the run starts.
        Board[] boards = [Jittery(), Jittery()];
        SourceOptions Options(string spec, int board, string channels, double pace) =>
            Wire(spec, boards[board], Playback.Load(record, channels), pace)
                with
            { Duration = TimeSpan.FromSeconds(Seconds) };
        Source[] parts =
        [
            Sources.Open("ads1115:ready=17", Options("ads1115", 0, "ecg", 1.05)),
            Sources.Open("max30102", Options("max30102", 1, "ppg", 0.97)),
        ];
        Array.ForEach(boards, board => board.Spend(1 - board.Seconds));
        var start = new SteppedClock();
        start.Wait(1, CancellationToken.None);
        Taken taken = Taken.From(new CombinedSource(parts, new SourceOptions { Clock = start }));

        double[] got = MedianDelays(taken.Beats(0), taken.Beats(1), startS: 1);
        double[] file = MedianDelays(BeatsOf(record, InputSignal.Ecg), BeatsOf(record, InputSignal.Ppg), startS: 0);
        double[] errors = [.. got.Zip(file, (a, b) => Math.Abs(a - b))];
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{file[0]:F0} ms, off by {string.Join(' ', errors.Select(e => $"{e:F2}"))}");
        Assert.Equal(7, errors.Length);
        Assert.InRange(errors.Max(), 0, 3);
    }

    // Wake-ups and edges come up to 0.15 ms late.
    private static Board Jittery()
    {
        var random = new Random(1);
        double Delay(double seconds) => 0.00015 * random.NextDouble();
        return new Board { Lateness = Delay, EdgeDelay = seconds => Delay(seconds) };
    }

    private static SourceOptions Wire(string spec, Board board, Playback playback, double pace)
    {
        double Counts(double seconds) => (playback.Code(0, seconds, bits: 16) ?? 32_768) - 32_768;
        ChipEmulator chip = spec[..7] switch
        {
            "ads1115" => new Ads1115Emulator(board, (_, t) => 1.65 + (Counts(t) / 8000)) { Pace = pace },
            "ads1292" => new Ads1292REmulator(board, (_, t) => Counts(t) * 5e-6) { Pace = pace },
            _ => new Max30102Emulator(board, (_, t) => 300 - (Counts(t) / 448)) { Pace = pace },
        };
        return chip.Options;
    }

    private static Beat[] BeatsOf(string record, InputSignal signal)
    {
        using var input =
            BeatInput.Open(record, new InputOptions { Signal = signal, To = TimeSpan.FromSeconds(Seconds) });
        var beats = new BeatList();
        input.Read(beats, cancellation: TestContext.Current.CancellationToken);
        return [.. beats];
    }

    private static Beat[] Within(Beat[] beats) =>
        [.. beats.Where(beat => beat.TimeUs is > 5_000_000 and < 455_000_000)];

    private static double Rmssd(Beat[] beats) => Math.Sqrt(beats.Zip(beats.Skip(1))
        .Where(pair => pair.First.IsNormalToNormal && pair.Second.IsNormalToNormal)
        .Average(pair => Math.Pow((pair.Second.IntervalUs - pair.First.IntervalUs) / 1e3, 2)));

    // Of each whole minute of the recording, in ms.
    private static double[] MedianDelays(Beat[] waves, Beat[] pulses, double startS) => [.. Within(pulses)
        .GroupBy(pulse => (int)(((pulse.TimeUs / 1e6) + startS) / 60))
        .SkipLast(1)
        .Select(minute => minute.Select(p => (p.TimeUs - waves.Last(w => w.TimeUs < p.TimeUs).TimeUs) / 1e3))
        .Select(delays => delays.Order().ElementAt(delays.Count() / 2))];
}
