using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Subscribing;

/// <summary>What has arrived on one topic of one recording, and what is worth asking for.</summary>
internal sealed class StreamAccount(Topic topic, string recording)
{
    /// <summary>Of a longer gap, only the end is asked for. It is about two days of beats.</summary>
    public const int LongestGap = 200_000;

    private const int MostTries = 3;
    private const int MostRuns = 64;

    // A request is taken as lost when the device has sent this many statuses since.
    private const int TurnsToAnswer = 8;

    private readonly SeqSet _seen = new(MostRuns);
    private readonly SeqSet _missing = new(MostRuns);
    private readonly SeqSet _toAsk = new(MostRuns);
    private long _newestInOrder;
    private RangeRequest? _asked;
    private int _tries;
    private int _turnsLeft;

    public Topic Topic => topic;

    public long Missing => _missing.Count;

    public bool HasQuestions => _toAsk.Runs.Count > 0;

    /// <summary>False for a repeat. Only a message that came in its turn can show that others were missed.</summary>
    public bool Take(long seq, bool isInTurn)
    {
        if (isInTurn && seq > _newestInOrder)
        {
            if (_newestInOrder > 0)
            {
                Want(_newestInOrder + 1, seq - 1);
            }

            _newestInOrder = seq;
        }

        bool isNew = !_seen.Contains(seq);
        _seen.Add(seq, seq);
        _missing.Remove(seq, seq);
        _toAsk.Remove(seq, seq);
        return isNew;
    }

    public void Want(long from, long to)
    {
        if (to < 1 || to < from)
        {
            return;
        }

        foreach (SeqSet set in (SeqSet[])[_missing, _toAsk])
        {
            set.Add(Math.Max(Math.Max(from, 1), to - LongestGap + 1), to);
            foreach ((long first, long last) in _seen.Runs)
            {
                set.Remove(first, last);
            }
        }
    }

    /// <summary>The next request, newest messages first; or null while one is awaited, or nothing is wanted.</summary>
    public RangeRequest? NextRequest()
    {
        if (--_turnsLeft > 0)
        {
            return null;
        }

        if (_tries >= MostTries)
        {
            GiveUp();
        }

        if (_toAsk.Runs is not [.., var (from, to)])
        {
            return null;
        }

        from = Math.Max(from, to - RangeRequest.MostMessages + 1);
        _tries = (_asked?.FromSeq, _asked?.ToSeq) == (from, to) ? _tries + 1 : 1;
        _turnsLeft = TurnsToAnswer;
        return _asked = new RangeRequest(recording, topic.Tail, from, to, $"{Random.Shared.NextInt64():x16}");
    }

    public void Take(ReplyMessage reply)
    {
        if (_asked is not null && reply.Id == _asked.Id)
        {
            _turnsLeft = 0;
            if (reply.Count == 0)
            {
                GiveUp();
            }
        }
    }

    private void GiveUp()
    {
        _toAsk.Remove(_asked!.FromSeq, _asked.ToSeq);
        (_asked, _tries) = (null, 0);
    }
}
