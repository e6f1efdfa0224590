using System.Collections.Concurrent;
using System.Device.Gpio;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Gpio;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests;

public class GpioTests
{
    [Theory]
    [InlineData("0 pinctrl-bcm2835 54;1 raspberrypi-exp-gpio 8", 0)]
    [InlineData("1 raspberrypi-exp-gpio 8;0 pinctrl-bcm2711 58", 0)]
    [InlineData("0 gpio-brcmstb@107d508500 32;1 gpio-brcmstb@107d508520 4;4 pinctrl-rp1 54", 4)]
    [InlineData("10 gpio-brcmstb@107d508500 32;0 pinctrl-rp1 54", 0)]
    [InlineData("0 ftdi-cbus 4;2 pinctrl-bcm2711 58", 2)]
    public void The_chip_of_the_header_is_chosen(string chips, int number)
    {
        int? opened = null;
        GpioLibrary library = Library("libgpiod 2", chips) with
        {
            Open = chip =>
            {
                opened = chip;
                return new GpioEmulator();
            },
        };
        using GpioController gpio = GpioDrivers.Open([library], out string description);

        Assert.Equal(number, opened);
        Assert.StartsWith($"libgpiod 2 on /dev/gpiochip{number}", description);
    }

    [Fact]
    public void A_library_that_throws_is_passed_over_or_named()
    {
        GpioLibrary working = Library("libgpiod 2", "0 pinctrl-rp1 54");
        var broken =
            new GpioLibrary("libgpiod 1", () => throw new EntryPointNotFoundException("No symbol."), _ => null!);
        using GpioController gpio = GpioDrivers.Open([broken, working], out string description);

        Assert.StartsWith("libgpiod 2", description);
        Assert.Contains("libgpiod 1: No symbol", Fault(() => GpioDrivers.Open([broken], out _)));
        Assert.Contains("apt install libgpiod2", Fault(() => GpioDrivers.Open([], out _)));
    }

    [Fact]
    public void GPIO_is_opened_only_for_a_pin()
    {
        SourceOptions options =
            Ramp(new Board()) with { OpenGpio = () => throw new DllNotFoundException("No libgpiod.") };

        Assert.Equal(250, Taken.From("mcp3208", options, 1).Samples.Count);
        Assert.Contains(
            "GPIO 23 cannot be used (No libgpiod)", Fault(() => Sources.Open("mcp3208:lo-plus=23", options)));
    }

    [Fact]
    public void A_pin_that_another_program_has_is_named()
    {
        var board = new Board();
        using var other = new Panel(led: null, button: 24, () => { }, board.Options);

        Assert.Contains("GPIO 24 cannot be used", Fault(() => Sources.Open("mcp3208:lo-minus=24", Ramp(board))));
    }

    [Theory]
    [InlineData("mcp3208:ppg=1,ecg=2,lo-plus=23,lo-minus=24", 23, 1)]
    [InlineData("mcp3208:ppg=1,ecg=2,lo-plus=23,lo-minus=24", 24, 1)]
    [InlineData("ads1115:ready=17,lo-plus=23", 23, 0)]
    [InlineData("ads1115:lo-plus=23", 23, 0)]
    public void A_lead_off_pin_that_chatters_with_the_mains_is_one_lead_off(string spec, int pin, int channel)
    {
        var board = new Board();
        board.Gpio.IsHigh = asked => asked == pin && board.Seconds is > 5 and < 15 && board.Seconds * 50 % 1 < 0.5;
        Taken taken = Taken.From(spec, Ramp(board), 20);

        (double from, double to) = Assert.Single(taken.Gaps(GapCause.LeadOff, channel));
        Assert.InRange(from, 4.6, 5.05);
        Assert.Equal(10.5, to - from, 0.06);
        Assert.All(taken.Sink.Gaps, gap => Assert.Equal((channel, GapCause.LeadOff), (gap.Channel, gap.Cause)));
        Assert.Empty(taken.Notices);
    }

    [Fact]
    public void A_button_that_bounces_counts_once_for_each_press()
    {
        var board = new Board();
        int presses = 0;
        using var panel = new Panel(led: null, button: 22, () => presses++, board.Options);
        foreach (double held in new[] { 0.1, 2, 0.3 })
        {
            for (int edge = 0; edge < 10; edge++)
            {
                board.Gpio.Tell(22, edge % 2 == 0 ? PinEventTypes.Falling : PinEventTypes.Rising);
                board.Spend(edge is 4 or 9 ? held : 0.002);
            }
        }

        Assert.Equal(3, presses);
    }

    [Fact]
    public async Task The_LED_keeps_the_rhythm_of_beats_that_are_found_together()
    {
        var board = new Board();
        ConcurrentQueue<(double Seconds, bool IsLit)> writes = [];
        using var hold = new ManualResetEventSlim();
        board.Gpio.OnWrite = (_, isLit) =>
        {
            writes.Enqueue((board.Seconds, isLit));

            // The LED's thread moves the clock, so it waits until every beat is given.
            hold.Wait(isLit ? Timeout.Infinite : 0);
        };
        using (var panel = new Panel(led: 27, button: null, () => { }, board.Options))
        {
            Array.ForEach([2.5, 1.7, 0.8], panel.Flash);
            hold.Set();
            await Wait.Until(() => writes.Count(write => write.IsLit) >= 5);
        }

        // Lit at the start, a flash for each beat, lit again when no more come, and dark at the end.
        Assert.Equal(
            [0, 0.5, 1.3, 2.2, 2.26], writes.Where(w => w.IsLit).Take(5).Select(w => Math.Round(w.Seconds, 3)));
        Assert.False(writes.Last().IsLit);
        Assert.Empty(board.Gpio.OpenPins);
    }

    private static string Fault(Func<object> open) => Assert.Throws<HrvEdgeException>(open).Message;

    private static GpioLibrary Library(string name, string chips) => new(
        name,
        () => [.. chips.Split(';').Select(chip => chip.Split(' '))
            .Select(chip => new GpioChipInfo(int.Parse(chip[0], null), "", chip[1], int.Parse(chip[2], null)))],
        _ => new GpioEmulator());

    private static SourceOptions Ramp(Board board) => new Ads1115Emulator(board, (_, t) => t % 3).Options with
    {
        OpenSpi = bus => new Mcp3x08Emulator(bus, 12, _ => (int)(board.Seconds * 1000) % 4096),
    };
}
