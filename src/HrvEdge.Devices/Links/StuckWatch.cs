namespace HrvEdge.Devices.Links;

/// <summary>Notices frames that no longer change. A live converter always has some noise.</summary>
internal sealed class StuckWatch(int[] places, double hertz)
{
    public const double Seconds = 3;

    private readonly int[] _last = new int[places.Length];
    private long _repeats;

    public bool IsStuck => _repeats >= Seconds * hertz;

    public void Add(ReadOnlySpan<int> frame)
    {
        _repeats++;
        for (int channel = 0; channel < places.Length; channel++)
        {
            _repeats = frame[places[channel]] == _last[channel] ? _repeats : 0;
            _last[channel] = frame[places[channel]];
        }
    }

    public void Reset() => _repeats = 0;
}
