using HrvEdge.Devices;
using HrvEdge.Devices.Links;

namespace HrvEdge.Emulators;

/// <summary>
/// A device that plays a recording as a stream of bytes, by a clock. At the recording's end it falls silent.
/// </summary>
internal abstract class StreamingEmulator(Playback playback, SourceClock clock, double speed) : IByteLink
{
    private readonly Queue<byte> _output = new();
    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private double _hertz, _startSeconds;
    private long _instant;

    /// <summary>
    /// Injects faults: gets an instant's number and the bytes that it brings, and gives the bytes to send.
    /// </summary>
    public Func<long, byte[], byte[]> Tamper { get; set; } = (_, bytes) => bytes;

    /// <summary>Injects a stall: while this holds for the clock's time, bytes pile up in the device.</summary>
    public Func<double, bool> IsStalled { get; init; } = _ => false;

    /// <summary>Injects a stuck converter, while this holds for the clock's time.</summary>
    public Func<double, bool> IsStuck { get; set; } = _ => false;

    /// <summary>Completes when the whole recording was sent and the host has stopped listening.</summary>
    public Task Done => _done.Task;

    public bool IsStreaming { get; private set; }

    /// <summary>What does not fit in during a stall is lost.</summary>
    protected virtual int BufferBytes => int.MaxValue;

    protected bool IsPlayed => IsStreaming && _instant >= Math.Round(playback.Seconds * _hertz);

    private bool IsDue => IsStreaming && !IsPlayed && (_instant + 1) / _hertz / speed <= clock.Seconds - _startSeconds;

    public abstract void Write(ReadOnlySpan<byte> bytes);

    public virtual int Read(Span<byte> buffer)
    {
        bool isStalled = IsStalled(clock.Seconds);
        while (IsDue && (isStalled ? BufferBytes < int.MaxValue : _output.Count < buffer.Length))
        {
            byte[] bytes = NextBytes();
            Send(isStalled && _output.Count + bytes.Length > BufferBytes ? [] : bytes);
        }

        int count = 0;
        while (!isStalled && count < buffer.Length && _output.TryDequeue(out byte next))
        {
            buffer[count++] = next;
        }

        return count;
    }

    /// <summary>The host has closed the link. The device outlives that.</summary>
    public virtual void Dispose()
    {
    }

    /// <summary>The bytes that this instant adds to the stream, if any.</summary>
    protected abstract byte[] BytesAt(long instant);

    /// <summary>Null where the recording has no value.</summary>
    protected int[]? Codes(IEnumerable<int> inputs, long instant, int bits)
    {
        double seconds = instant / _hertz;
        int?[] codes = [.. inputs.Select(input => IsStuck(clock.Seconds) ? 1 : playback.Code(input, seconds, bits))];
        return codes.Contains(null) ? null : Array.ConvertAll(codes, code => code!.Value);
    }

    /// <summary>Plays the recording from its beginning.</summary>
    protected void Start(double hertz) =>
        (IsStreaming, _hertz, _startSeconds, _instant) = (true, hertz, clock.Seconds, 0);

    protected void Stop()
    {
        if (IsPlayed)
        {
            _done.TrySetResult();
        }

        IsStreaming = false;
    }

    /// <summary>Plays up to now with nobody listening.</summary>
    protected void PlayUnheard()
    {
        while (IsDue && double.IsFinite(speed))
        {
            NextBytes();
        }

        _output.Clear();
    }

    protected void Send(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            _output.Enqueue(value);
        }
    }

    private byte[] NextBytes()
    {
        long instant = _instant++;
        return BytesAt(instant) is [_, ..] bytes ? Tamper(instant, bytes) : [];
    }
}
