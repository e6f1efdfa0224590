using System.Collections.Concurrent;
using System.Device.Gpio;

namespace HrvEdge.Emulators;

/// <summary>A GPIO header. As in the kernel, a line has one owner.</summary>
internal sealed class GpioEmulator : GpioDriver
{
    private readonly ConcurrentDictionary<int, PinMode> _modes = [];
    private readonly ConcurrentDictionary<int, (PinEventTypes Edges, PinChangeEventHandler Handler)> _watched = [];

    /// <summary>The level that is put on an input.</summary>
    public Func<int, bool> IsHigh { get; set; } = _ => false;

    public Action<int, bool> OnWrite { get; set; } = (_, _) => { };

    public IReadOnlyDictionary<int, PinMode> OpenPins => _modes;

    protected override int PinCount => 28;

    /// <summary>Tells of an edge from an output that only pulls low, so the pin must be pulled up.</summary>
    public void Tell(int pin, PinEventTypes edge)
    {
        if (_watched.TryGetValue(pin, out (PinEventTypes Edges, PinChangeEventHandler Handler) watch)
            && watch.Edges.HasFlag(edge) && _modes.GetValueOrDefault(pin) == PinMode.InputPullUp)
        {
            watch.Handler(this, new PinValueChangedEventArgs(edge, pin));
        }
    }

    protected override void OpenPin(int pinNumber)
    {
        if (!_modes.TryAdd(pinNumber, PinMode.Input))
        {
            throw new IOException("Device or resource busy.");
        }
    }

    protected override void ClosePin(int pinNumber)
    {
        _watched.TryRemove(pinNumber, out _);
        _modes.TryRemove(pinNumber, out _);
    }

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) => IsHigh(pinNumber);

    protected override void Write(int pinNumber, PinValue value) => OnWrite(pinNumber, value == PinValue.High);

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException("Edges between two waits are lost; use a callback.");

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        _watched[pinNumber] = (eventTypes, callback);

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        _watched.TryRemove(pinNumber, out _);
}
