using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Subscribing;

namespace HrvEdge.Telemetry.Tests;

public sealed class LedgerTests
{
    private static readonly Topic Windows = new(Samples.Device, TopicKind.Hrv, "ecg", 60);

    private readonly Ledger _ledger = new();

    [Fact]
    public void Runs_hold_what_a_plain_set_holds()
    {
        var random = new Random(7);
        var runs = new SeqSet();
        var plain = new SortedSet<long>();
        for (int step = 0; step < 3000; step++)
        {
            long from = random.Next(1, 100), to = from + random.Next(5);
            bool adds = random.Next(2) == 0;
            (adds ? runs.Add : (Action<long, long>)runs.Remove)(from, to);
            (adds ? plain.UnionWith : (Action<IEnumerable<long>>)plain.ExceptWith)(Enumerable.Sequence(from, to, 1));

            Assert.Equal(plain, runs.Runs.SelectMany(run => Enumerable.Sequence(run.From, run.To, 1)));
            Assert.Equal(plain.Count(seq => !plain.Contains(seq - 1)), runs.Runs.Count);
            Assert.Equal(plain, Enumerable.Sequence(0L, 110, 1).Where(runs.Contains));
            Assert.Equal(plain.Count, (runs = SeqSet.Parse($"{runs}")).Count);
        }
    }

    [Fact]
    public void An_early_window_is_no_sign_of_a_gap_and_is_not_given_twice()
    {
        Assert.Equal([true, true, true, false], [Take(1), Take(3, early: true), Take(2), Take(3)]);
        Assert.Empty(_ledger.Requests(Samples.Device));
        Assert.Equal(0, _ledger.Missing);
    }

    [Fact]
    public void What_the_device_no_longer_holds_stays_missing_and_is_not_asked_for_again()
    {
        Take(1);
        Take(5);
        RangeRequest request = Assert.Single(_ledger.Requests(Samples.Device));

        _ledger.Take(Samples.Device, new ReplyMessage { Id = request.Id, Ok = true, Count = 0 });

        Assert.Equal(new RangeRequest("r1", "ecg/hrv/60", 2, 4, request.Id), request);
        Assert.Empty(_ledger.Requests(Samples.Device));
        Assert.Equal(3, _ledger.Missing);
    }

    [Fact]
    public void A_device_that_never_answers_is_asked_three_times()
    {
        Take(1);
        Take(5);

        Assert.Equal(3, Enumerable.Range(0, 100).Sum(_ => _ledger.Requests(Samples.Device).Length));
    }

    [Fact]
    public void An_absurd_jump_is_asked_for_within_limits()
    {
        Take(1);
        Take(long.MaxValue);

        RangeRequest request = Assert.Single(_ledger.Requests(Samples.Device));
        Assert.Equal((999, 200_000), (request.ToSeq - request.FromSeq, _ledger.Missing));
    }

    private bool Take(long seq, bool early = false) =>
        _ledger.IsNew(Windows, Samples.WindowNumber(1) with { Seq = seq, Early = early });
}
