using System.Device.Gpio;
using HrvEdge.Devices.Gpio;

namespace HrvEdge.Devices.Sampling;

/// <summary>
/// When the newest edges of a ready pin were told. The drivers give no time stamp and queue their events, so each time
/// is late by an unknown amount. One thread adds, and another reads.
/// </summary>
internal sealed class ReadyEdges
{
    private readonly double[] _seconds = new double[256];
    private long _count;

    public ReadyEdges(Pins pins, int pin, SourceClock clock) => pins.Watch(pin, PinEventTypes.Falling, _ =>
    {
        _seconds[_count % _seconds.Length] = clock.Seconds;
        Volatile.Write(ref _count, _count + 1);
    });

    public long Count => Volatile.Read(ref _count);

    public double LastSeconds => Count is > 0 and long count ? this[count - 1] : double.NegativeInfinity;

    public double this[long number] => _seconds[number % _seconds.Length];
}
