using System.Runtime.InteropServices;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>
/// Runs producers of samples on threads of their own, and feeds a sink from them on the calling thread, so that a slow
/// sink, or one device, never holds up another device.
/// </summary>
internal sealed class Relay
{
    // So much may wait: minutes of any device. After that the producers wait too.
    private const int MostSamples = 1 << 18;
    private const int MostCalls = 1 << 14;

    // The sink is not woken for each block, which would cost more than taking it.
    private const int PauseMs = 50;

    private readonly object _lock = new();
    private readonly CancellationToken _stop;
    private Batch _filling = new(), _emptying = new();
    private int _running;

    private Relay(int producers, CancellationToken stop) => (_running, _stop) = (producers, stop);

    /// <summary>Returns when all have ended. If the sink or one of them fails, all are stopped.</summary>
    /// <param name="producers">Each with the number that the sink knows its first channel by.</param>
    /// <param name="sink">Gets each producer's calls in their order.</param>
    /// <param name="cancellation">Is passed on to the producers.</param>
    public static void Run(
        IReadOnlyList<(int FirstChannel, Action<ISampleSink, CancellationToken> Produce)> producers,
        ISampleSink sink,
        CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var relay = new Relay(producers.Count, stop.Token);
        Task[] tasks = [.. producers.Select(producer => Task.Factory.StartNew(
            () => relay.Serve(producer.Produce, producer.FirstChannel, stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default))];
        try
        {
            while (relay.PassOn(sink))
            {
            }
        }
        finally
        {
            stop.Cancel();
            Task.WhenAll(tasks).GetAwaiter().GetResult();
        }
    }

    private void Serve(Action<ISampleSink, CancellationToken> produce, int firstChannel, CancellationTokenSource stop)
    {
        try
        {
            produce(new Inlet(this, firstChannel), _stop);
        }
        catch
        {
            stop.Cancel();
            throw;
        }
        finally
        {
            lock (_lock)
            {
                _running--;
                Monitor.PulseAll(_lock);
            }
        }
    }

    private bool PassOn(ISampleSink sink)
    {
        bool isMoreToCome;
        lock (_lock)
        {
            if (_running > 0 && !_filling.IsFull)
            {
                Monitor.Wait(_lock, PauseMs);
            }

            (_filling, _emptying, isMoreToCome) = (_emptying, _filling, _running > 0);
            Monitor.PulseAll(_lock);
        }

        ReadOnlySpan<int> samples = CollectionsMarshal.AsSpan(_emptying.Samples);
        foreach (Call call in _emptying.Calls)
        {
            if (call.Other is null)
            {
                sink.OnSamples(call.Channel, call.FirstIndex, samples[..call.Length]);
                samples = samples[call.Length..];
            }

            call.Other?.Invoke(sink);
        }

        _emptying.Calls.Clear();
        _emptying.Samples.Clear();
        return isMoreToCome;
    }

    private void Add(Call call, ReadOnlySpan<int> samples = default)
    {
        lock (_lock)
        {
            while (_filling.IsFull && !_stop.IsCancellationRequested)
            {
                Monitor.PulseAll(_lock);
                Monitor.Wait(_lock, PauseMs);
            }

            _filling.Calls.Add(call);
            _filling.Samples.AddRange(samples);
        }
    }

    // Samples are the common call, and are kept without allocating.
    private readonly record struct Call(
        Action<ISampleSink>? Other, int Channel = 0, long FirstIndex = 0, int Length = 0);

    private sealed class Batch
    {
        public List<Call> Calls { get; } = [];

        public List<int> Samples { get; } = [];

        public bool IsFull => Calls.Count >= MostCalls || Samples.Count >= MostSamples;
    }

    private sealed class Inlet(Relay relay, int first) : ISampleSink
    {
        public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples) =>
            relay.Add(new Call(null, first + channel, firstIndex, samples.Length), samples);

        public void OnGap(int channel, long firstIndex, long count, GapCause cause) =>
            relay.Add(new Call(sink => sink.OnGap(first + channel, firstIndex, count, cause)));

        public void OnRate(int channel, long index, long microhertz) =>
            relay.Add(new Call(sink => sink.OnRate(first + channel, index, microhertz)));

        public void OnFinding(int channel, Finding finding) =>
            relay.Add(new Call(sink => sink.OnFinding(first + channel, finding)));

        public void OnNotice(string message) => relay.Add(new Call(sink => sink.OnNotice(message)));
    }
}
