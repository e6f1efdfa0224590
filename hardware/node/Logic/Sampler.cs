namespace HrvEdge.Node;

/// <summary>
/// Reads the converter at fixed instants, and queues the readings for another thread. An instant that was missed, or
/// for which the queue had no room, stays in the queue as missed.
/// </summary>
internal sealed class Sampler(IBoard board, int hertz)
{
    /// <summary>A reading below this stands for that many missed instants less than it.</summary>
    public const int LeadOff = -1;

    private const int LongestRun = 1 << 30;

    // One second's worth.
    private readonly int[] _queue = new int[hertz];
    private readonly long _startUs = board.Microseconds;
    private int _oldest, _count;
    private long _next, _queued;

    /// <summary>Takes a sample if one is due. More than half a period late, it would bend the beats' times.</summary>
    public void Poll()
    {
        long halfPeriods = (board.Microseconds - _startUs) * hertz / 500_000;
        long due = halfPeriods / 2;
        if (due < _next || halfPeriods % 2 != 0)
        {
            return;
        }

        int reading = board.IsLeadOff ? LeadOff : board.ReadAdc();
        _next = due + 1;
        lock (_queue)
        {
            if (_queued < due && _count + 1 < _queue.Length)
            {
                long missed = due - _queued < LongestRun ? due - _queued : LongestRun;
                Put(LeadOff - (int)missed, missed);
            }

            if (_queued == due && _count < _queue.Length)
            {
                Put(reading, 1);
            }
        }
    }

    public bool TryTake(out int reading)
    {
        lock (_queue)
        {
            reading = _queue[_oldest];
            if (_count == 0)
            {
                return false;
            }

            _oldest = (_oldest + 1) % _queue.Length;
            _count--;
            return true;
        }
    }

    private void Put(int reading, long instants)
    {
        _queue[(_oldest + _count++) % _queue.Length] = reading;
        _queued += instants;
    }
}
