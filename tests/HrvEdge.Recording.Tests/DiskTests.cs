using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;
using HrvEdge.Recording.Reading;
using static HrvEdge.Recording.Tests.TestStore;

namespace HrvEdge.Recording.Tests;

public sealed class DiskTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_second_store_is_refused_until_the_first_has_closed()
    {
        using (new TestStore(_folder.Root, "a"))
        {
            Assert.Contains(
                "Another hrvedge", Assert.Throws<HrvEdgeException>(() => new TestStore(_folder.Root, "b")).Message);
        }

        new TestStore(_folder.Root, "c").Dispose();
        Assert.Equal(
            [".lock", "a.hrvedge", "c.hrvedge"], Directory.GetFiles(_folder.Root).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Only_the_owner_may_read_anything()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Needs Unix permissions.");
            return;
        }

        using var store = new TestStore(_folder.PathOf("data"), "a");
        store.Record(1);

        string[] paths = Directory.GetFileSystemEntries(_folder.Root, "*", SearchOption.AllDirectories);
        Assert.Contains($"{store.Path}-wal", paths);
        foreach (string path in paths)
        {
            Assert.Equal(0, (int)File.GetUnixFileMode(path) & 0b111_111);
        }
    }

    [Fact]
    public void A_power_cut_that_tears_the_log_anywhere_leaves_whole_commits()
    {
        using var store = new TestStore(_folder.PathOf("data"), "a");
        List<long> logLengths = [];
        for (int second = 0; second < 20; second++)
        {
            store.Record(1);
            logLengths.Add(DataFolder.Length($"{store.Path}-wal"));
        }

        var random = new Random(1);
        byte[] log = Read($"{store.Path}-wal");
        for (int trial = 0; trial < 30; trial++)
        {
            // What was not synced may be missing, or hold anything.
            int cut = random.Next(log.Length);
            string copy = _folder.PathOf($"{trial}.hrvedge");
            File.WriteAllBytes(copy, Read(store.Path));
            File.WriteAllBytes(
                $"{copy}-wal", [.. log[..cut], .. log[cut..].Select(b => (byte)~b).Take(trial % 2 * 9999)]);

            var summary = RecordingSummary.Of(copy);
            Assert.Empty(summary.Check());
            Assert.InRange(summary.Seconds - logLengths.Count(length => length <= cut), 0, 1);
            Assert.Equal(Rows(copy, "messages"), summary.Undelivered);
        }
    }

    [Fact]
    public void While_the_disk_fails_messages_flow_and_later_all_is_written()
    {
        string folder = _folder.Write("data", "A file is in the folder's way.");
        using var store = new TestStore(folder, "a");
        store.Record(30);
        Assert.Equal(30, store.Deliver().Count);
        Assert.NotNull(store.Store.Status.Problem);

        File.Delete(folder);
        store.Record(30);
        store.Settle();

        Assert.Equal(["disk_fault", "disk_ok"], store.Events.Select(message => message.Type));
        Assert.Equal((60, 30), (RecordingSummary.Of(store.Path).Seconds, RecordingSummary.Of(store.Path).Undelivered));
        Assert.Equal((60, 60), (Rows(store.Path, "messages"), Rows(store.Path, "beats")));
    }

    [Fact]
    public void What_a_long_failure_costs_is_a_gap_that_no_interval_spans()
    {
        using var store = new TestStore(_folder.PathOf("data"), "a");
        store.Record(100);
        using (var other = Format.Database.Open(store.Path))
        {
            other.Run("BEGIN IMMEDIATE");
            store.Record(25_000, flush: false);
            store.Store.Flush();
            Assert.Contains("locked", store.Store.Status.Problem);
        }

        store.Settle();

        using BeatInput input = Open(store.Path);
        var found = new SpanAnalyzer();
        Feed(input, found);
        Assert.Equal(
            [SignalState.Good, SignalState.Gap, SignalState.Good], found.States.ToArray().Select(s => s.State));
        Assert.Equal((100_000_000, 0), (found.States[1].TimeUs, found.Beats[100].IntervalUs));
        Assert.InRange(found.Beats.Length, 10_000, 24_000);
        Assert.Equal((25_100, 25_100), (input.Duration.TotalSeconds, store.Deliver().Count));
    }

    [Fact]
    public void Counts_pass_32_bits()
    {
        const long Far = 3_000_000_000;
        using var store = new TestStore(_folder.Root, "a");
        store.Channel.Add([1, 2]);
        store.Channel.Skip(Far - 2, GapCause.LeadOff);
        store.Channel.Add([3, 4, 5]);
        store.Channel.OnBeat(new Beat((Far * 10_000) + 1, 0, BeatLabel.Ectopic, BeatReason.Shape, false));
        store.Store.Flush();

        var from = TimeSpan.FromSeconds(Far / 100);
        using BeatInput input = Open(store.Path, new InputOptions { From = from });
        var beats = new BeatList();
        Assert.Equal(3, Feed(input, beats).Count);
        Assert.Equal([3, 4, 5], Samples(input.Waveform!.Blocks(from, null)));
        Assert.Equal(((Far * 10_000) + 1, BeatReason.Shape), (beats[0].TimeUs, beats[0].Reason));
        Assert.Equal(GapCause.LeadOff, input.Waveform.Data.Blocks.ElementAt(1).Cause);
    }

    [Fact]
    public void A_gap_that_begins_at_a_beat_leaves_that_beat_its_interval_and_cuts_the_next()
    {
        using var store = new TestStore(_folder.Root, "a");
        store.Record(3);
        store.Channel.OnState(2_999_999, SignalState.Gap);
        store.Channel.OnState(3_500_000, SignalState.Good);
        store.Record(2);

        using BeatInput input = Open(store.Path);
        var beats = new BeatList();
        Feed(input, beats);
        Assert.Equal([1_000_000, 1_000_000, 1_000_000, 0, 1_000_000], beats.Select(beat => beat.IntervalUs));
    }

    private static byte[] Read(string path)
    {
        using var bytes = FileBytes.Open(path);
        return bytes.Read(0, int.MaxValue);
    }
}
