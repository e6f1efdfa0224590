using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;
using HrvEdge.Recording.Reading;
using static HrvEdge.Recording.Tests.TestStore;

namespace HrvEdge.Recording.Tests;

public sealed class PruningTests : IDisposable
{
    // What the store keeps clear for its log.
    private const long Reserve = 4_000_000;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Raw_samples_go_first_then_delivered_messages_then_beats_and_undelivered_messages_last()
    {
        const int Seconds = 24_000;
        string path;
        using (var store = new TestStore(_folder.Root, "old"))
        {
            store.Record(Seconds / 2);
            store.Deliver();
            store.Record(Seconds / 2);
            path = store.Path;
        }

        List<string> announced = [];
        long[] Held() => Array.ConvertAll(["samples", "messages", "beats"], table => Rows(path, table));
        async Task<long[]> ShrinkAsync(Func<long, long> size)
        {
            long most = size(DataFolder.Length(path));
            using var store =
                new TestStore(_folder.Root, $"new{most}", new() { MaxBytes = Reserve + most, MinFreeBytes = 0 });
            await Wait.Until(() =>
            {
                store.Settle();
                return DataFolder.Length(path) <= most;
            });
            Assert.Empty(RecordingSummary.Of(path).Check());
            Assert.Equal(Seconds / 2, store.Outbox.Backlog + store.Outbox.Lost);
            announced.AddRange(
                store.Events.Select(message => message.Text).Where(text => text.Contains("recording old")));
            return Held();
        }

        long[] whole = Held();
        long[] held = await ShrinkAsync(size => size - 1_000_000);
        Assert.InRange(held[0], whole[0] / 2, whole[0] - 1);
        Assert.Equal(whole[1..], held[1..]);
        AssertBeatsFrom(path, 0, Seconds, "raw samples before");

        Assert.Equal(new long[] { 0, Seconds / 2, Seconds - 10_000 }, await ShrinkAsync(_ => 950_000));
        AssertBeatsFrom(path, 10_000, Seconds, "beats before 10000 s were deleted");

        held = await ShrinkAsync(_ => 300_000);
        Assert.Equal((0, 0), (held[0], held[2]));
        Assert.InRange(held[1], 1, (Seconds / 2) - 1);
        Assert.Equal(
            ["raw", "copies", "beats", "undelivered"],
            announced.Select(text => text.Split("oldest ")[1].Split(' ')[0]).Distinct());

        using var last = new TestStore(_folder.Root, "last");
        Assert.Equal(
            Enumerable.Range(Seconds + 1 - (int)held[1], (int)held[1]).Select(seq => Payload("old", seq)),
            last.Deliver().Select(entry => Text(entry.Payload)));
    }

    [Fact]
    public void A_recording_under_way_stays_within_the_cap_and_outlasts_an_earlier_one()
    {
        using (var earlier = new TestStore(_folder.Root, "old"))
        {
            earlier.Record(100);
        }

        using var store = new TestStore(_folder.Root, "new", new() { MaxBytes = Reserve + 700_000, MinFreeBytes = 0 });
        for (int step = 0; step < 30; step++)
        {
            store.Record(1000);
            store.Deliver();
            Assert.InRange(DataFolder.BytesIn(_folder.Root), 0, Reserve + 700_000);
        }

        store.Settle();
        Assert.Equal([store.Path], DataFolder.Recordings(_folder.Root));
        Assert.Equal((0, null), (store.Outbox.Lost, store.Store.Status.Problem));
        using BeatInput input = Open(store.Path, new InputOptions { From = TimeSpan.FromSeconds(29_000) });
        Assert.Equal(1000, Feed(input, new BeatList()).Beats);
    }

    [Fact]
    public void Below_the_floor_the_folder_stops_growing_but_gives_nothing_up()
    {
        long free = 1_000_000_000;
        using var store = new TestStore(_folder.Root, "a", new() { FreeBytes = _ => Volatile.Read(ref free) });
        store.Record(30_000);
        Volatile.Write(ref free, 1_000_000);
        store.Settle();
        Assert.Empty(store.Events);

        long size = DataFolder.Length(store.Path);
        store.Record(15_000);
        store.Settle();

        Assert.InRange(DataFolder.Length(store.Path), size - 1_000_000, size);
        Assert.StartsWith(
            "With less than 200 MB free on the disk, the oldest raw samples", Assert.Single(store.Events).Text);
    }

    [Fact]
    public async Task The_clock_estimates_of_deleted_samples_go_and_later_samples_keep_their_times()
    {
        var random = new Random(5);
        RateChange[] changes =
            [.. Enumerable.Range(1, 9000).Select(n => new RateChange(n * 500L, 104_000_000 + random.Next(99_999)))];
        using var store = new TestStore(_folder.Root, "a", new() { MaxBytes = Reserve, MinFreeBytes = 0 });
        Array.ForEach(changes, change => store.SetRate(change.Index, change.Microhertz));
        store.Channel.Skip(changes[^1].Index, GapCause.Missing);
        store.Record(10);
        await Wait.Until(() =>
        {
            store.Settle();
            return Rows(store.Path, "rates") < 500;
        });

        using BeatInput input = Open(store.Path);
        SampleTimes before = new(100, changes), after = new(100, input.Waveform!.Data.Rates);
        Assert.All(
            Enumerable.Sequence(changes[^1].Index, changes[^1].Index + 1000, 1),
            index => Assert.Equal(before.SecondsAt(index), after.SecondsAt(index)));
    }

    [Fact]
    public void With_the_room_taken_by_another_file_a_broker_that_keeps_up_still_gets_every_message()
    {
        _folder.Write("damaged.hrvedge", new string('x', 200_000));
        using var store = new TestStore(_folder.Root, "a", new() { MaxBytes = Reserve + 100_000, MinFreeBytes = 0 });
        for (char word = 'a'; word <= 'z'; word++)
        {
            store.Outbox.Add(Beats, Encoding.UTF8.GetBytes($$"""{"text":"{{word}}"}"""), retain: false);
            store.Settle();
            Assert.Single(store.Deliver());
        }

        store.Settle();
        Assert.Equal((0, 0, 0), (store.Outbox.Lost, Rows(store.Path, "messages"), Rows(store.Path, "shapes")));
    }

    [Theory]
    [InlineData("500MB", 500_000_000)]
    [InlineData("1.5 g", 1_500_000_000)]
    [InlineData("0", 0)]
    [InlineData("500", -1)]
    [InlineData("-1GB", -1)]
    [InlineData("NaNMB", -1)]
    [InlineData("", -1)]
    public void A_size_needs_its_unit(string text, long bytes)
    {
        long Parse() => StoreOptions.ParseSize(text, "--min-free");
        Assert.Equal(bytes, Record.Exception(() => Parse()) is UsageException ? -1 : Parse());
    }

    private static void AssertBeatsFrom(string path, int first, int end, string note)
    {
        using BeatInput input = Open(path);
        var beats = new BeatList();
        Assert.Contains(note, Assert.Single(Feed(input, beats).Notes));
        Assert.Equal(Enumerable.Range(first, end - first), beats.Select(beat => (int)(beat.TimeUs / 1_000_000)));
    }
}
