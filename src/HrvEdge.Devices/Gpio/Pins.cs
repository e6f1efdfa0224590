using System.Device.Gpio;
using HrvEdge.Analysis;

namespace HrvEdge.Devices.Gpio;

/// <summary>Some GPIO pins. GPIO is opened with the first of them, so a run with none needs no libgpiod.</summary>
internal sealed class Pins(Func<GpioController> open) : IDisposable
{
    public const int Highest = 27;
    public const string Rule = "a GPIO number (BCM, not the header's) from 0 to 27";

    private GpioController? _controller;

    /// <summary>The drivers throw many kinds of exception, their own and the loader's too.</summary>
    public static bool IsFault(Exception e) => e is not (HrvEdgeException or OutOfMemoryException);

    /// <summary>Fails if two purposes were given one pin.</summary>
    public static void RefuseShared(IEnumerable<(string Name, int Number)> pins)
    {
        if (pins.GroupBy(pin => pin.Number, pin => pin.Name).FirstOrDefault(uses => uses.Count() > 1) is { } shared)
        {
            throw new UsageException(
                $"GPIO {shared.Key} is given for {string.Join(" and ", shared)}; each needs a pin of its own.");
        }
    }

    /// <summary>Pulled up, which open-drain outputs and buttons need.</summary>
    public void OpenInput(int pin) => Claim(pin, gpio => gpio.OpenPin(pin, PinMode.InputPullUp));

    public void OpenOutput(int pin) => Claim(pin, gpio => gpio.OpenPin(pin, PinMode.Output, PinValue.Low));

    /// <summary>Tells of edges on the driver's thread, where an exception would end the subscription.</summary>
    public void Watch(int pin, PinEventTypes edges, Action<PinEventTypes> onEdge)
    {
        OpenInput(pin);
        Claim(pin, gpio => gpio.RegisterCallbackForPinValueChangedEvent(pin, edges, (_, e) => onEdge(e.ChangeType)));
    }

    /// <exception cref="IOException">The pin cannot be read.</exception>
    public bool IsHigh(int pin)
    {
        try
        {
            return _controller!.Read(pin) == PinValue.High;
        }
        catch (Exception e) when (IsFault(e))
        {
            throw new IOException($"GPIO {pin} cannot be read: {e.Message}", e);
        }
    }

    public void Set(int pin, bool isHigh) => _controller!.Write(pin, isHigh);

    public void Dispose()
    {
        try
        {
            _controller?.Dispose();
        }
        catch (Exception e) when (IsFault(e))
        {
            // The kernel frees the lines with the process, and the run's results matter more.
        }
    }

    private void Claim(int pin, Action<GpioController> claim)
    {
        try
        {
            claim(_controller ??= open());
        }
        catch (Exception e) when (IsFault(e))
        {
            throw new HrvEdgeException(
                $"GPIO {pin} cannot be used ({e.GetBaseException().Message.TrimEnd('.')}); see with 'gpioinfo' whether "
                + "another program or a bus has it.",
                e);
        }
    }
}
