using System.Text;

namespace HrvEdge.Devices.Links;

/// <summary>
/// An open link, with the bytes that have come and are not yet used. What a greeting leaves is not lost.
/// </summary>
internal sealed class Connection(IByteLink link, SourceClock clock, CancellationToken cancellation) : IDisposable
{
    private const int MostUnread = 1 << 20;
    private const int ReadBytes = 32_768;
    private const double PollSeconds = 0.01;

    private byte[] _bytes = new byte[2 * ReadBytes];
    private int _count;

    public ReadOnlySpan<byte> Unread => _bytes.AsSpan(0, _count);

    public double Seconds => clock.Seconds;

    /// <summary>Adds what has arrived to <see cref="Unread"/>, and returns how much that was.</summary>
    public int Receive()
    {
        // No frame is this long, so it is all noise.
        _count = _count < MostUnread ? _count : 0;
        if (_count + ReadBytes > _bytes.Length)
        {
            Array.Resize(ref _bytes, 2 * _bytes.Length);
        }

        int count = link.Read(_bytes.AsSpan(_count, ReadBytes));
        _count += count;
        return count;
    }

    /// <summary>Drops all that is unread but its last bytes.</summary>
    public void Keep(int count)
    {
        Unread[^count..].CopyTo(_bytes);
        _count = count;
    }

    /// <summary>Drops all that is unread, and as much as can have waited in the system's buffers.</summary>
    public void Discard()
    {
        for (int reads = 0; reads < MostUnread / ReadBytes && Receive() > 0; reads++)
        {
            Keep(0);
        }

        Keep(0);
    }

    public void Write(params ReadOnlySpan<byte> bytes) => link.Write(bytes);

    /// <summary>Receives until the condition holds, and says whether it did so in time.</summary>
    public bool Await(double seconds, Func<bool> condition)
    {
        for (double end = Seconds + seconds; Seconds < end && !cancellation.IsCancellationRequested;)
        {
            // Waiting comes first, so that a pause of this process cannot use up the time unread.
            clock.Wait(PollSeconds, cancellation);
            Receive();
            if (condition())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives the device time, and receives meanwhile.</summary>
    public void Pause(double seconds) => Await(seconds, () => false);

    /// <summary>
    /// Waits for a line with this word in it. If it comes, gives it from that word on, and drops all read.
    /// </summary>
    public string? AwaitLine(string word, double seconds)
    {
        string? line = null;
        if (Await(seconds, () => (line = LineFrom(word)) is not null))
        {
            Keep(0);
        }

        return line;
    }

    public void Dispose() => link.Dispose();

    private string? LineFrom(string word)
    {
        const int Searched = 2 * ReadBytes;
        string text = Encoding.Latin1.GetString(Unread[Math.Max(0, _count - Searched)..]);
        return text.IndexOf(word, StringComparison.OrdinalIgnoreCase) is >= 0 and int start
            && text.IndexOf('\n', start) is >= 0 and int end
                ? text[start..end].TrimEnd()
                : null;
    }
}
