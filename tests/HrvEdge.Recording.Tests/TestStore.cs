using System.Collections.Concurrent;
using System.Text;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Reading;
using HrvEdge.Recording.Writing;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Recording.Tests;

/// <summary>
/// A store with one recording under way, of a single channel at 100 Hz whose heart beats once a second.
/// </summary>
internal sealed class TestStore : IDisposable
{
    public const string Beats = "hrvedge/bed/ecg/beat";
    public const string Windows = "hrvedge/bed/ecg/hrv/60";

    private readonly Dictionary<string, long> _seqs = [];
    private readonly Random _random = new(1);
    private readonly Recorder _recorder;

    public TestStore(string folder, string id, StoreOptions? options = null)
    {
        Id = id;
        options ??= new StoreOptions { MinFreeBytes = 0 };
        Store = new Store(options with { Folder = folder }, DeviceId.Parse("bed"), Events.Enqueue);
        _recorder = new Recorder(new RecordingHeader
        {
            Id = id,
            Device = "bed",
            Source = "test",
            Channels = [new RecordedChannel("ecg", new ChannelInfo("lead", SignalKind.Ecg, 100), "default")],
        });
        Channel.OnState(0, SignalState.Good);
        Path = Store.Begin(_recorder);
    }

    public string Id { get; }

    public string Path { get; }

    public Store Store { get; }

    public IOutbox Outbox => Store.Outbox;

    public ChannelRecorder Channel => _recorder.Channels[0];

    public ConcurrentQueue<EventMessage> Events { get; } = new();

    public long Seconds { get; private set; }

    public static BeatInput Open(string path, InputOptions? options = null)
    {
        RecordingFile.Register();
        return BeatInput.Open(path, options ?? new InputOptions());
    }

    public static InputSummary Feed(BeatInput input, IBeatSink sink) =>
        input.Read(sink, cancellation: TestContext.Current.CancellationToken);

    public static int[] Samples(IEnumerable<SampleBlock> blocks) => [.. blocks.SelectMany(b => b.Samples.ToArray())];

    public static string Text(byte[] payload) => Encoding.UTF8.GetString(payload);

    public static string Payload(string id, long seq) => $$"""{"recording":"{{id}}","seq":{{seq}},"x":{{seq / 7.0}}}""";

    public static long Rows(string path, string table)
    {
        using Database database = Database.Open(path);
        return database.Number($"SELECT count(*) FROM {table}")!.Value;
    }

    public void SetRate(long index, long microhertz) => _recorder.SetRate(0, index, microhertz);

    public void Publish(string topic, int count = 1)
    {
        for (int i = 0; i < count; i++)
        {
            long seq = _seqs[topic] = _seqs.GetValueOrDefault(topic) + 1;
            Outbox.Add(topic, Encoding.UTF8.GetBytes(Payload(Id, seq)), retain: topic == Windows);
        }
    }

    /// <summary>Adds seconds of noise, each with a beat at its end and a message.</summary>
    public void Record(int seconds, bool flush = true)
    {
        int[] second = new int[100];
        for (int i = 1; i <= seconds; i++)
        {
            for (int sample = 0; sample < second.Length; sample++)
            {
                second[sample] = _random.Next(4096);
            }

            Channel.Add(second);
            Channel.OnBeat(new Beat((++Seconds * 1_000_000) - 1, 1_000_000, BeatLabel.Normal, BeatReason.None, true));
            Channel.OnSettled(Seconds * 1_000_000);
            Publish(Beats);
            if (flush && (i == seconds || i % 2000 == 0))
            {
                Store.Flush();
            }
        }
    }

    /// <summary>
    /// Takes waiting messages in order, as a publisher does, and acknowledges those that pass a test.
    /// </summary>
    public List<OutboxEntry> Deliver(Predicate<OutboxEntry>? accept = null)
    {
        List<OutboxEntry> entries = [];
        for (OutboxEntry? entry = Outbox.After(0); entry is not null; entry = Outbox.After(entry.Id))
        {
            entries.Add(entry);
            if (accept?.Invoke(entry) ?? true)
            {
                Outbox.Acknowledge(entry.Id);
            }
        }

        return entries;
    }

    /// <summary>Enough turns of the store's thread for it to retry a disk and to check the room.</summary>
    public void Settle()
    {
        for (int turn = 0; turn < 30; turn++)
        {
            Store.Flush();
        }
    }

    public void Dispose()
    {
        _recorder.Header = _recorder.Header with { IsStopped = true };
        Store.Dispose();
    }
}
