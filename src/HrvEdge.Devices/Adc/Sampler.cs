using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace HrvEdge.Devices.Adc;

/// <summary>What a converter gave at one instant: a code for each channel, or a fault.</summary>
internal struct Reading
{
    public long Index;
    public string? Fault;
    public CodeRow Codes;

    [InlineArray(8)]
    public struct CodeRow
    {
        private int _first;
    }
}

/// <summary>
/// Reads a converter at fixed instants on a thread that does nothing else. An instant whose successor is already due
/// is left out, never made up for.
/// </summary>
internal sealed class Sampler(IPolledConverter converter, double hertz, SourceClock clock)
{
    // How long the reader may pause. After that the sampling thread waits too, and counts overruns.
    private const double QueueSeconds = 60;

    // The reader is not woken for each reading, which would cost more than taking it.
    private const int ReaderPauseMs = 50;

    private volatile SamplingMeter? _meter;

    public SamplingHealth? Health => _meter?.Health;

    /// <summary>Gives every reading, on the calling thread, until cancelled.</summary>
    public IEnumerable<Reading> Run(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var queue = new BlockingCollection<Reading>((int)(QueueSeconds * hertz));
        Task sampling = Task.Factory.StartNew(
            () => Sample(queue, stop.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            for (bool isLastLook = false; !isLastLook;)
            {
                isLastLook = Task.WaitAny([sampling], ReaderPauseMs, CancellationToken.None) == 0;
                while (queue.TryTake(out Reading reading))
                {
                    yield return reading;
                }
            }
        }
        finally
        {
            stop.Cancel();
            sampling.GetAwaiter().GetResult();
        }
    }

    private void Sample(BlockingCollection<Reading> queue, CancellationToken stop)
    {
        double start = clock.Seconds;
        var meter = _meter = new SamplingMeter(start);
        for (long next = 0; ; next++)
        {
            clock.WaitUntil(start + (next / hertz), stop);
            if (stop.IsCancellationRequested)
            {
                return;
            }

            double now = clock.Seconds;
            var reading = new Reading { Index = Math.Max(next, (long)((now - start) * hertz)) };
            try
            {
                converter.Convert(reading.Codes);
            }
            catch (IOException e)
            {
                reading.Fault = e.Message;
            }

            meter.Add(now, now - start - (reading.Index / hertz), reading.Index - next);
            next = reading.Index;
            while (!queue.TryAdd(reading, ReaderPauseMs, CancellationToken.None) && !stop.IsCancellationRequested)
            {
                // The reader has stalled.
            }
        }
    }
}
