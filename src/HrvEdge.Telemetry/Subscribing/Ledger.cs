using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Subscribing;

/// <summary>Keeps an account of every stream, in bounded memory. Any thread may call it.</summary>
internal sealed class Ledger(int capacity = 4096)
{
    // Well within what a device answers between two of its statuses.
    private const int MostRequestsInATurn = 4;

    private readonly Lock _lock = new();
    private readonly Dictionary<DeviceId, HashSet<StreamAccount>> _withQuestions = [];

    // Two generations: a stream that stays silent through a whole one is forgotten.
    private Dictionary<(Topic, string), StreamAccount> _recent = [];
    private Dictionary<(Topic, string), StreamAccount> _older = [];

    public long Missing
    {
        get
        {
            lock (_lock)
            {
                return _recent.Values.Concat(_older.Values).Sum(account => account.Missing);
            }
        }
    }

    /// <summary>False for a repeat.</summary>
    public bool IsNew(Topic topic, DurableMessage message, bool wasResent = false)
    {
        lock (_lock)
        {
            StreamAccount account = AccountOf(topic, message.Recording);
            bool isNew = account.Take(message.Seq, isInTurn: !wasResent && message is not HrvMessage { Early: true });
            File(account);
            return isNew;
        }
    }

    public void Want(Topic topic, string recording, long fromSeq, long toSeq)
    {
        lock (_lock)
        {
            StreamAccount account = AccountOf(topic, recording);
            account.Want(fromSeq, toSeq);
            File(account);
        }
    }

    /// <summary>What to ask a device now. It is to be called once for each status that the device sends.</summary>
    public RangeRequest[] Requests(DeviceId device)
    {
        lock (_lock)
        {
            if (!_withQuestions.TryGetValue(device, out HashSet<StreamAccount>? accounts))
            {
                return [];
            }

            accounts.RemoveWhere(account => !account.HasQuestions);
            return
                [.. accounts.Select(account => account.NextRequest()).OfType<RangeRequest>().Take(MostRequestsInATurn)];
        }
    }

    public void Take(DeviceId device, ReplyMessage reply)
    {
        lock (_lock)
        {
            foreach (StreamAccount account in _withQuestions.GetValueOrDefault(device) ?? [])
            {
                account.Take(reply);
            }
        }
    }

    private StreamAccount AccountOf(Topic topic, string recording)
    {
        if (_recent.TryGetValue((topic, recording), out StreamAccount? account))
        {
            return account;
        }

        _older.Remove((topic, recording), out account);
        if (_recent.Count >= capacity)
        {
            (_older, _recent) = (_recent, []);
            _withQuestions.Clear();
            _older.Values.ToList().ForEach(File);
        }

        return _recent[(topic, recording)] = account ?? new StreamAccount(topic, recording);
    }

    private void File(StreamAccount account)
    {
        if (account.HasQuestions)
        {
            _withQuestions.TryAdd(account.Topic.Device, []);
            _withQuestions[account.Topic.Device].Add(account);
        }
    }
}
