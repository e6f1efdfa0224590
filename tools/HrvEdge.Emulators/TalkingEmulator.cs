using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>
/// A board that takes no commands. It starts when it is first heard, and goes on while the link is closed.
/// </summary>
internal abstract class TalkingEmulator(Playback playback, SourceClock clock, double hertz, double speed)
    : StreamingEmulator(playback, clock, speed)
{
    private bool _wasClosed;

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        // Its receive line is not connected.
    }

    public override int Read(Span<byte> buffer)
    {
        if (!IsStreaming)
        {
            Start(hertz);
        }
        else if (_wasClosed)
        {
            PlayUnheard();
        }

        _wasClosed = false;
        return base.Read(buffer);
    }

    public override void Dispose()
    {
        _wasClosed = true;
        if (IsPlayed)
        {
            Stop();
        }

        base.Dispose();
    }
}
