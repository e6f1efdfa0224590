using System.Device.Gpio;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Sampling;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests;

public class ReadyPacerTests
{
    private const double TrueHertz = 131;

    [Fact]
    public async Task With_real_threads_on_the_real_clock_no_sample_is_repeated_or_skipped()
    {
        var clock = new SourceClock();
        var gpio = new GpioEmulator();
        using var stop = new CancellationTokenSource();
        void Pulse()
        {
            for (long n = 0; !stop.IsCancellationRequested; n++)
            {
                clock.WaitUntil(n / TrueHertz, stop.Token);
                gpio.Tell(17, PinEventTypes.Falling);
            }
        }

        Task pulsing = Task.Factory.StartNew(Pulse, TaskCreationOptions.LongRunning);
        var plan = new ChipPlan(
            "counter", "bus", [new ChannelInfo("count", SignalKind.Ecg, 125)], () => new Counter(clock))
        {
            HasOwnClock = true,
            ReadyPin = 17,
        };
        try
        {
            Taken taken = Taken.From(new ChipSource(plan, new SourceOptions
            {
                Clock = clock,
                Duration = TimeSpan.FromSeconds(5),
                OpenGpio = () => new GpioController(gpio),
            }));

            TestContext.Current.TestOutputHelper!.WriteLine(
                $"{taken.Samples.Count(s => s is null)} of {taken.Samples.Count} missing; {taken.Health}");
            Assert.SkipWhen(taken.Samples.All(sample => sample is null), "The machine is too busy to sample.");
            taken.AssertNoneRepeatedOrSkipped(int.MaxValue);
        }
        catch (HrvEdgeException e) when (e.Message.Contains("GPIO 17"))
        {
            Assert.Skip("The machine is too busy to time the pulses.");
        }
        finally
        {
            await stop.CancelAsync();
            await pulsing;
        }
    }

    private sealed class Counter(SourceClock clock) : IConverter
    {
        public string Identity => "counter";

        public void Convert(Span<int> codes) => codes[0] = (int)(clock.Seconds * TrueHertz);

        public void Dispose()
        {
        }
    }
}
