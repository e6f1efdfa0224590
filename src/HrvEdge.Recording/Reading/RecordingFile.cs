using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Recording.Format;

namespace HrvEdge.Recording.Reading;

/// <summary>A recording as an input. One that is still being written is read as far as it went when opened.</summary>
internal sealed class RecordingFile : WaveformFile
{
    private readonly Database _database;
    private readonly RecordingHeader _header;
    private readonly List<StoredChannel> _stored;

    private RecordingFile(FileBytes bytes, Database database, InputOptions options)
        : base(bytes, "HrvEdge recording", options)
    {
        _database = database;
        _header = RecordingHeader.Read(database);
        _stored = StoredChannel.ReadAll(database);
        Channels = [.. _header.Channels.Select((channel, index) =>
            new FileChannel(index + 1, Printable.Of(channel.Name), channel.Info.Hertz)
            {
                Sensor = channel.Info.Kind.Name(),
            })];
        StartTime = _header.StartUtc.ToLocalTime();
        Run = new RecordedRun(_header.Settings, _header.IsSimulated);
        if (_header.IsSimulated)
        {
            Note("It is of a SIMULATED heart, not of a person.");
        }
    }

    public override IReadOnlyList<FileChannel> Channels { get; }

    protected override IEnumerable<string> Paths => DataFolder.PartsOf(Bytes.Path);

    /// <summary>Makes <see cref="InputFile.Open"/> open recordings too. A program calls it as it starts.</summary>
    public static void Register() => AddedFormat = TryOpen;

    public override void Dispose()
    {
        // In this order, since closing any handle on a file drops the process's locks on it.
        _database.Dispose();
        base.Dispose();
    }

    protected override ChannelData Read(int channel, SignalKind? kind)
    {
        ((_, ChannelInfo info, string detector), StoredChannel stored) = (_header.Channels[channel], _stored[channel]);
        bool isAsRecorded = (kind ?? info.Kind) == info.Kind && Options is { RateHz: null, Subsample: 1 };
        if (!info.HasSamples && !isAsRecorded)
        {
            throw Bytes.Question("Its sensor sent beats and no samples; leave --signal, --rate and --subsample out.");
        }

        var data = new ChannelData(Blocks(0), stored.Length)
        {
            BlocksFrom = Blocks,
            VoltsPerCount = info.VoltsPerCount,
            Baseline = info.Baseline,
            Rates = stored.Rates(),
            Detector = (kind ?? info.Kind) == info.Kind ? detector : null,
            Beats = isAsRecorded ? stored : null,
            HasSamples = info.HasSamples,
        };
        NoteDeleted(stored, info, data);
        return data;

        IEnumerable<SampleBlock> Blocks(long first) =>
            stored.Blocks(first, () => Note("Some blocks of samples are damaged, and count as gaps."));
    }

    private static RecordingFile? TryOpen(FileBytes bytes, InputOptions options)
    {
        if (!Schema.IsRecording(bytes.Head))
        {
            return null;
        }

        Database database = bytes.Path != FileBytes.StandardInput
            ? Database.Open(bytes.Path)
            : throw bytes.Fault("A recording cannot be read from a pipe; name its file.");
        try
        {
            return new RecordingFile(bytes, database, options);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    private void NoteDeleted(StoredChannel stored, ChannelInfo info, ChannelData data)
    {
        if (stored.KeptFromUs > 0)
        {
            double seconds = Math.Ceiling(stored.KeptFromUs / 1e6);
            Note(
                $"Its beats before {seconds:F0} s were deleted to make room; --from {seconds:F0} starts after that.");
        }
        else if (info.HasSamples && stored.FirstSample() is > 0 and long first)
        {
            double seconds = new SampleTimes(info.Hertz, data.Rates).SecondsAt(first);
            Note($"Its raw samples before {seconds:F0} s are no longer held, but the beats found in them are.");
        }
    }
}
