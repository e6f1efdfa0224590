using System.Device.Gpio;
using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>
/// A host's clock and GPIO header. Time jumps to the end of every wait, and whatever the chips have planned happens on
/// the way, so that an hour passes at once, and repeatably.
/// </summary>
internal sealed class Board : SourceClock
{
    private readonly PriorityQueue<Action, (double Seconds, long Order)> _planned = new();
    private double _seconds, _lastTold;
    private long _order;

    public GpioEmulator Gpio { get; } = new();

    /// <summary>By how many seconds a wait that should end at this time oversleeps.</summary>
    public Func<double, double> Lateness { get; init; } = _ => 0;

    /// <summary>How late the edge of this time is told, or null if it is lost. Later edges queue behind it.</summary>
    public Func<double, double?> EdgeDelay { get; init; } = _ => 0.00005;

    public override double Seconds => Volatile.Read(ref _seconds);

    /// <summary>Options with this clock and header.</summary>
    public SourceOptions Options => new() { Clock = this, OpenGpio = () => new GpioController(Gpio) };

    /// <summary>A host that breaks a rule gets an exception that no driver takes for a passing fault.</summary>
    public static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new NotSupportedException($"The chip needs {rule}.");
        }
    }

    public void At(double seconds, Action action) => _planned.Enqueue(action, (seconds, _order++));

    public void Fall(int pin)
    {
        if (EdgeDelay(Seconds) is double delay)
        {
            At(_lastTold = Math.Max(_lastTold, Seconds + delay), () => Gpio.Tell(pin, PinEventTypes.Falling));
        }
    }

    public override void WaitUntil(double seconds, CancellationToken cancellation)
    {
        if (seconds > Seconds)
        {
            Spend(seconds + Lateness(seconds) - Seconds);
        }
    }

    /// <summary>Lets time pass, as a transfer does.</summary>
    public void Spend(double seconds)
    {
        double end = Seconds + seconds;
        while (_planned.TryPeek(out _, out (double Seconds, long) next) && next.Seconds <= end)
        {
            Volatile.Write(ref _seconds, Math.Max(Seconds, next.Seconds));
            _planned.Dequeue()();
        }

        Volatile.Write(ref _seconds, end);
    }
}
