using System.Device.Gpio;
using HrvEdge.Devices.Gpio;

namespace HrvEdge.Devices.Sampling;

/// <summary>
/// When the newest edges of a ready pin were told. The drivers give no time stamp and queue their events, so each time
/// is late by an unknown amount. The driver's thread adds them, and one other thread takes them.
/// </summary>
internal sealed class ReadyEdges
{
    // An edge this soon after another was waiting in the driver's queue, so its time means nothing.
    private const double QueuedSeconds = 0.0001;

    private readonly double[] _seconds = new double[256];
    private readonly double[] _batch = new double[ConversionGrid.Edges];
    private long _count, _taken;
    private int _filled;

    public ReadyEdges(Pins pins, int pin, SourceClock clock) => pins.Watch(pin, PinEventTypes.Falling, _ =>
    {
        _seconds[_count % _seconds.Length] = clock.Seconds;
        Volatile.Write(ref _count, _count + 1);
    });

    public long Count => Volatile.Read(ref _count);

    public double LastSeconds => At(Count - 1);

    /// <summary>Leaves the edges so far out of every batch.</summary>
    public void Skip() => (_taken, _filled) = (Count, 0);

    /// <summary>The times of the next <see cref="ConversionGrid.Edges"/> edges; empty until all have come.</summary>
    public ReadOnlySpan<double> TakeBatch()
    {
        long count = Count;
        _taken = Math.Max(_taken, count - (_seconds.Length / 2));
        for (; _taken < count && _filled < _batch.Length; _taken++)
        {
            if (At(_taken) - At(_taken - 1) > QueuedSeconds)
            {
                _batch[_filled++] = At(_taken);
            }
        }

        if (_filled < _batch.Length)
        {
            return [];
        }

        _filled = 0;
        return _batch;
    }

    private double At(long number) => number < 0 ? double.NegativeInfinity : _seconds[number % _seconds.Length];
}
