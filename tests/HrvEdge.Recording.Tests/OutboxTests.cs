using HrvEdge.Telemetry.Publishing;
using static HrvEdge.Recording.Tests.TestStore;

namespace HrvEdge.Recording.Tests;

public sealed class OutboxTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_message_is_given_out_by_itself_but_only_once_it_is_in_the_file()
    {
        using var store = new TestStore(_folder.Root, "a");
        store.Store.Flush();
        for (int count = 1; count <= 2; count++)
        {
            store.Record(1, flush: false);
            await Wait.Until(() => store.Deliver().Count > 0);
            Assert.Equal((count, count), (Rows(store.Path, "messages"), Rows(store.Path, "samples")));
        }

        store.Publish(Beats);
        Assert.True(store.Outbox.After(0) is null || Rows(store.Path, "messages") == 3);
    }

    [Fact]
    public void Later_runs_deliver_what_waits_in_the_order_of_making_whatever_the_clock_said()
    {
        foreach (string id in new[] { "2030", "1970", "2000" })
        {
            using var earlier = new TestStore(_folder.Root, id);
            earlier.Record(1500);
            int taken = 0;
            earlier.Deliver(_ => id == "2030" && taken++ < 1200);
        }

        using (var store = new TestStore(_folder.Root, "last"))
        {
            Assert.Equal(3300, store.Outbox.Backlog);
            Assert.Equal(
                [.. Payloads("2030", 1201, 1500), .. Payloads("1970", 1, 1500), .. Payloads("2000", 1, 1500)],
                store.Deliver().Select(entry => Text(entry.Payload)));
        }

        using var next = new TestStore(_folder.Root, "next");
        Assert.Equal((0, 0, null), (next.Outbox.Backlog, next.Outbox.Lost, next.Outbox.After(0)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Exactly_the_unacknowledged_wait_across_any_mix_of_refusals_and_runs(int seed)
    {
        var random = new Random(seed);
        List<(string Topic, string Text)> waiting = [];
        for (int run = 0; run < 4; run++)
        {
            using var store = new TestStore(_folder.Root, $"r{run}");
            Dictionary<string, int> seqs = new() { [Beats] = 0, [Windows] = 0 };
            for (int round = 0; round < 4; round++)
            {
                for (int i = random.Next(2000); i > 0; i--)
                {
                    string topic = random.Next(5) == 0 ? Windows : Beats;
                    store.Publish(topic);
                    waiting.Add((topic, Payload(store.Id, ++seqs[topic])));
                }

                store.Store.Flush();
                double share = random.GetItems([0, 0.5, 0.99, 1], 1)[0];
                HashSet<(string, string)> accepted = [.. waiting.Where(_ => random.NextDouble() < share)];
                List<OutboxEntry> given = store.Deliver(entry => accepted.Contains((entry.Topic, Text(entry.Payload))));

                Assert.Equal(waiting, given.Select(entry => (entry.Topic, Text(entry.Payload))));
                waiting.RemoveAll(accepted.Contains);
                Assert.Equal((waiting.Count, 0), (store.Outbox.Backlog, store.Outbox.Lost));
            }
        }
    }

    [Fact]
    public void The_newest_retained_message_is_offered_while_it_waits()
    {
        using (var earlier = new TestStore(_folder.Root, "a"))
        {
            earlier.Publish(Windows, 3);
            earlier.Publish(Beats, 3);
        }

        using var store = new TestStore(_folder.Root, "b");
        Assert.Equal(Payload("a", 3), Text(Assert.Single(store.Outbox.NewestRetained()).Payload));
        store.Publish(Windows, 2);
        store.Store.Flush();
        Assert.Equal(store.Deliver(_ => false)[^1], Assert.Single(store.Outbox.NewestRetained()));
        store.Deliver();
        Assert.Empty(store.Outbox.NewestRetained());
    }

    [Fact]
    public void A_range_is_read_back_whether_delivered_or_not()
    {
        const string Events = "hrvedge/bed/event";
        using (var earlier = new TestStore(_folder.Root, "a"))
        {
            for (int i = 0; i < 50; i++)
            {
                earlier.Publish(Beats, 40);
                earlier.Publish(i % 2 == 0 ? Windows : Events);
            }
        }

        using var store = new TestStore(_folder.Root, "b");
        store.Deliver();
        store.Record(10);
        IEnumerable<string> Range(string id, string topic, long from, long to) =>
            store.Outbox.Range(id, topic, from, to).Select(Text);

        Assert.Equal(Payloads("a", 39, 1038), Range("a", Beats, 39, 1038));
        Assert.Equal(Payloads("a", 20, 25), Range("a", Windows, 20, long.MaxValue));
        Assert.Equal(Payloads("a", 1, 2), Range("a", Events, 1, 2));
        Assert.Equal(Payloads("b", 9, 10), Range("b", Beats, 9, 20));
        Assert.Empty(Range("a", Windows, 26, 30).Concat(Range("../a", Beats, 1, 5)).Concat(Range("a", "' OR 1", 1, 5)));
    }

    [Fact]
    public void A_damaged_or_deleted_recording_holds_up_no_other()
    {
        string[] paths = Array.ConvertAll(["a", "b", "c"], id =>
        {
            using var earlier = new TestStore(_folder.Root, id);
            earlier.Record(5);
            return earlier.Path;
        });
        File.WriteAllBytes(paths[0], File.ReadAllBytes(paths[0])[..2000]);

        using var store = new TestStore(_folder.Root, "d");
        File.Delete(paths[1]);

        Assert.Equal(Payloads("c", 1, 5), store.Deliver().Select(entry => Text(entry.Payload)));
        store.Settle();
        Assert.Equal((0, 5), (store.Outbox.Backlog, store.Outbox.Lost));
        Assert.Contains("a.hrvedge: It is damaged", Assert.Single(store.Events).Text);
    }

    private static IEnumerable<string> Payloads(string id, int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(seq => Payload(id, seq));
}
