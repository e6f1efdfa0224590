using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Links;
using HrvEdge.Devices.Tests.Links;
using HrvEdge.Devices.Timing;
using HrvEdge.Emulators;
using HrvEdge.Formats.Beats;
using HrvEdge.Node;

namespace HrvEdge.Devices.Tests;

/// <summary>A device whose samples' true times are known, behind links of several kinds.</summary>
public class ClockErrorTests
{
    private const double Nominal = 250;

    [Theory]
    [InlineData(1.05, "wire", 0.002, 1)]
    [InlineData(0.95, "wire", 0.002, 1)]
    [InlineData(0.90, "wire", 0.002, 1)]
    [InlineData(1.00005, "radio", 0.03, 15)]
    [InlineData(1.05, "radio", 0.03, 15)]
    [InlineData(0.95, "radio", 0.03, 15)]
    public void Every_second_after_the_first_minute_has_its_true_length(
        double pace, string link, double percent, double milliseconds)
    {
        Axis[] runs = [.. Enumerable.Range(1, 10).Select(seed => Run(_ => pace, Link(link, seed), seconds: 600))];
        double Worst(Func<Axis, double> error) => runs.Max(error);

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Worst second: {Worst(run => run.WorstStretch(0, 60)):F4} % in the first minute, then "
            + $"{Worst(run => run.WorstStretch(60, 590)):F4} %; time {Worst(run => run.WorstSlip(60, 590)):F2} ms");
        Assert.InRange(Worst(run => run.WorstStretch(60, 590)), 0, percent);
        Assert.InRange(Worst(run => run.WorstSlip(60, 590)), 0, milliseconds);
        Assert.All(runs, run => Assert.Equal(0, run.GapSamples));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(14 * 24, Explicit = true)]
    public void A_clock_that_wanders_with_the_temperature_stays_in_step(int hours)
    {
        double seconds = hours * 3600;
        Axis run = Run(t => 1.05 + (0.002 * Math.Sin(2 * Math.PI * t / (3 * 3600))), Link("radio", 1), seconds);

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{run.WorstStretch(60, seconds - 10):F4} %, {run.WorstSlip(60, seconds - 10):F2} ms, {run.Changes} rates");
        Assert.InRange(run.WorstStretch(60, seconds - 10), 0, 0.03);
        Assert.InRange(run.WorstSlip(60, seconds - 10), 0, 15);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.08)]
    [InlineData(-0.08)]
    [InlineData(-0.5)]
    public void A_lasting_change_of_the_delay_hardly_stretches_time(double step)
    {
        Axis run = Run(_ => 1.05, t => t + 0.5 + (t > 200 ? step : 0), seconds: 600);

        Assert.InRange(run.WorstStretch(60, 590), 0, 0.1);
    }

    [Fact]
    public void A_loss_that_nothing_counted_becomes_a_gap()
    {
        Axis run = Run(_ => 0.95, t => t + (t > 200 ? 2 : 0), seconds: 300);

        Assert.Equal(2 * 0.95 * Nominal, run.GapSamples, 2.0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(100)]
    public void An_exact_clock_and_one_faster_than_life_are_left_alone(double pace) =>
        Assert.Equal(0, Run(_ => pace, Link("wire", 1), seconds: 60).Changes);

    [Theory]
    [InlineData(0.95)]
    [InlineData(1.05)]
    public void An_outage_of_a_link_keeps_its_true_length(double pace)
    {
        var clock = new SteppedClock();
        Playback heart = Playback.Load("simulate", new SourceOptions { Duration = TimeSpan.FromSeconds(200) });
        var device = new BioPluxEmulator(heart, clock, pace) { IsStalled = seconds => seconds is > 30 and < 120 };
        double lastOpened = 0;
        RecordingSink sink = RecordingSink.Read("bioplux:port", new SourceOptions
        {
            Clock = clock,
            Duration = TimeSpan.FromSeconds(150),
            OpenLink = _ =>
            {
                lastOpened = clock.Seconds;
                return device;
            },
        });

        var times = new SampleTimes(1000, sink.Rates[0]);
        Assert.Equal(Math.Max(120, lastOpened), times.SecondsAt(sink.Samples[0].LastIndexOf(null) + 1), 0.03);
        Assert.Equal(150, times.SecondsAt(sink.Samples[0].Count), 0.002);
    }

    // These emulators play the recording by their own clocks, so its heart truly beats faster or slower with them.
    [Theory]
    [InlineData("bioplux:port", null, 1.05)]
    [InlineData("serial:port", NodeMode.Raw, 0.95)]
    [InlineData("serial:port", NodeMode.Beats, 1.05)]
    public void The_mean_interval_over_a_link_is_right_after_the_first_minute(string spec, NodeMode? mode, double pace)
    {
        double MeanMs(double speed)
        {
            var clock = new SteppedClock();
            IByteLink link = mode is null
                ? new BioPluxEmulator(Heard.Heart, clock, speed)
                : new NodeEmulator(Heard.Heart, clock, mode.Value, 250, speed);
            return Heard.From(spec, Heard.Options(clock, link, 120)).Beats[76..130].Average(b => b.IntervalUs / 1e3);
        }

        Assert.Equal(1, MeanMs(pace) * pace / MeanMs(1), 0.0005);
    }

    [Fact]
    public void The_pipeline_corrects_every_time_whatever_the_size_of_the_blocks()
    {
        var options = new SourceOptions { Duration = TimeSpan.FromSeconds(200), Speed = double.PositiveInfinity };
        int[] samples = [.. RecordingSink.Read("simulate", options).Samples[0].Cast<int>()];
        Beat[] Beats(int block, params RateChange[] changes)
        {
            var beats = new BeatList();
            var pipeline = new ChannelPipeline(new("ecg", SignalKind.Ecg, Nominal), beats);
            for (int index = 0; index < samples.Length; index += block)
            {
                foreach (RateChange change in changes.Where(c => c.Index >= index && c.Index < index + block))
                {
                    pipeline.SetRate(change.Index, change.Microhertz);
                }

                pipeline.Push(samples.AsSpan(index, block));
            }

            pipeline.Finish();
            return [.. beats];
        }

        // 10 s as they are, then 90 s that last 72, then 100 s that last 125.
        RateChange[] changes = [new(2500, 312_500_000), new(25_000, 200_000_000)];
        static double True(long us) => us < 10e6 ? us : us < 100e6 ? 2e6 + (us * 0.8) : 82e6 + ((us - 100e6) * 1.25);
        Beat[] plain = Beats(50_000), corrected = Beats(50_000, changes);

        Assert.Equal(corrected, Beats(1, changes));
        Assert.Equal(plain.Length, corrected.Length);
        Assert.All(corrected, (beat, i) => Assert.Equal(True(plain[i].TimeUs), beat.TimeUs, 1.0));
        Assert.All(corrected[1..], (beat, i) => Assert.Equal(beat.TimeUs - corrected[i].TimeUs, beat.IntervalUs));
    }

    // When what was measured at a time arrives. A radio adds 20 ms on average, and stalls for up to 2 s twice a minute.
    private static Func<double, double> Link(string kind, int seed)
    {
        var random = new Random(seed);
        return kind == "wire"
            ? seconds => seconds + (0.0005 * random.NextDouble())
            : seconds => seconds - (0.02 * Math.Log(1 - random.NextDouble()))
                + (random.Next(750) == 0 ? 2 * random.NextDouble() : 0);
    }

    private static Axis Run(Func<double, double> pace, Func<double, double> arrival, double seconds)
    {
        const int Packet = 10;
        var axis = new Axis();
        var rows = new TimedRows([0], axis, Nominal, new SteppedClock(), origin: null);
        double now = 0, arrived = 0;
        while (now < seconds)
        {
            if (rows.Count % (long)Nominal == 0)
            {
                axis.Truth.Add((rows.Count, now));
            }

            for (int i = 0; i < Packet; i++)
            {
                rows.Add([0]);
            }

            double period = 1 / (Nominal * pace(now));
            now += Packet * period;
            rows.Deliver(arrived = Math.Max(arrived, arrival(now - period)));
        }

        return axis;
    }

    private sealed class Axis : ISampleSink
    {
        private readonly SampleTimes _times = new(Nominal);

        /// <summary>The true time of about one sample a second.</summary>
        public List<(long Index, double Seconds)> Truth { get; } = [];

        public long GapSamples { get; private set; }

        public int Changes { get; private set; }

        /// <summary>The largest error in the length of a second, in percent.</summary>
        public double WorstStretch(double from, double to) =>
            100 * Slips(from, to).Zip(Slips(from, to).Skip(1), (a, b) => Math.Abs(b - a)).Max();

        /// <summary>The largest error of time, in milliseconds.</summary>
        public double WorstSlip(double from, double to) => 1000 * Slips(from, to).Max(Math.Abs);

        public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
        {
        }

        public void OnGap(int channel, long firstIndex, long count, GapCause cause) => GapSamples += count;

        public void OnRate(int channel, long index, long microhertz)
        {
            _times.SetRate(index, microhertz);
            Changes++;
        }

        public void OnNotice(string message)
        {
        }

        private IEnumerable<double> Slips(double from, double to) => Truth
            .Where(truth => truth.Seconds >= from && truth.Seconds < to)
            .Select(truth => _times.SecondsAt(truth.Index) - truth.Seconds);
    }
}
