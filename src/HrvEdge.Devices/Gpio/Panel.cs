using System.Collections.Concurrent;
using System.Device.Gpio;

namespace HrvEdge.Devices.Gpio;

/// <summary>
/// A recorder's LED and button. The LED flashes with the heart, and stays lit while no beat is found. The button, wired
/// to ground, sets a marker.
/// </summary>
internal sealed class Panel : IDisposable
{
    /// <summary>Beats are found up to this late, so they are all shown this late, which keeps their rhythm.</summary>
    public const double DelaySeconds = 3;

    private const double FlashSeconds = 0.06;
    private const double BounceSeconds = 0.05;
    private const int NoBeatMs = 3000;
    private const int MostWaitingFlashes = 16;

    private readonly Pins _pins;
    private readonly SourceClock _clock;
    private readonly BlockingCollection<double> _flashes = new(MostWaitingFlashes);
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread? _light;
    private double _lastEdge = double.NegativeInfinity;

    /// <summary><paramref name="onPress"/> is called on the GPIO driver's thread.</summary>
    public Panel(int? led, int? button, Action onPress, SourceOptions options)
    {
        (_pins, _clock) = (new Pins(options.OpenGpio), options.Clock);
        try
        {
            if (button is int input)
            {
                _pins.Watch(input, PinEventTypes.Falling | PinEventTypes.Rising, edge => OnEdge(edge, onPress));
            }

            if (led is int output)
            {
                _pins.OpenOutput(output);
                _light = new Thread(() => Shine(output)) { IsBackground = true, Name = "led" };
                _light.Start();
            }
        }
        catch
        {
            _pins.Dispose();
            throw;
        }
    }

    /// <summary>Shows a beat that was so long ago. It never waits.</summary>
    public void Flash(double ageSeconds)
    {
        if (_light is not null)
        {
            _flashes.TryAdd(_clock.Seconds + DelaySeconds - ageSeconds);
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _light?.Join();
        _pins.Dispose();
        _flashes.Dispose();
        _stop.Dispose();
    }

    // A contact bounces on release too, so only a fall after quiet is a press.
    private void OnEdge(PinEventTypes edge, Action onPress)
    {
        double now = _clock.Seconds;
        if (edge == PinEventTypes.Falling && now - _lastEdge >= BounceSeconds)
        {
            onPress();
        }

        _lastEdge = now;
    }

    private void Shine(int pin)
    {
        try
        {
            try
            {
                _pins.Set(pin, true);
                while (true)
                {
                    bool isBeat = _flashes.TryTake(out double due, NoBeatMs, _stop.Token);
                    _pins.Set(pin, !isBeat);
                    if (isBeat)
                    {
                        _clock.WaitUntil(due, _stop.Token);
                        _pins.Set(pin, true);
                        _clock.Wait(FlashSeconds, _stop.Token);
                        _pins.Set(pin, false);
                    }
                }
            }
            finally
            {
                _pins.Set(pin, false);
            }
        }
        catch (Exception e) when (Pins.IsFault(e))
        {
            // The run is over, or the pin has failed, which must not end it.
        }
    }
}
