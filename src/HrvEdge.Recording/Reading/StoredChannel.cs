using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Writing;
using Microsoft.Data.Sqlite;

namespace HrvEdge.Recording.Reading;

/// <summary>Reads one channel of a recording, from any point, up to where it ended when this was made.</summary>
internal sealed class StoredChannel(Database database, int id, long length, long settledUs, long keptFromUs)
    : IStoredBeats
{
    private const int BeatsPerProgress = 4096;

    /// <summary>Samples and gaps together, those deleted too.</summary>
    public long Length => length;

    /// <summary>The beats before this time were deleted.</summary>
    public long KeptFromUs => keptFromUs;

    public static List<StoredChannel> ReadAll(Database database) => database.Rows(
        "SELECT id, length, settled_us, kept_from_us FROM channels",
        row => row.GetInt64(1) >= 0 && row.GetInt64(2) is >= 0 and < 1L << 50
            ? new StoredChannel(database, row.GetInt32(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3))
            : throw new InvalidDataException());

    public long FirstSample() =>
        database.Number("SELECT first FROM samples WHERE channel = ?1 ORDER BY id LIMIT 1", id) ?? length;

    public List<RateChange> Rates()
    {
        List<RateChange> rates = [];

        // In one statement, since a run may be merging the oldest meanwhile.
        foreach (RateChange rate in database.Rows(
            "SELECT first, microhertz FROM rates WHERE channel = ?1 ORDER BY id",
            row => new RateChange(row.GetInt64(0), row.GetInt64(1)), id).TakeWhile(rate => rate.Index <= length))
        {
            rates.Add(
                rate.Index >= rates.LastOrDefault().Index && rate.Microhertz > 0 ? rate : throw database.Damaged());
        }

        return rates;
    }

    public long CountSamples(long first, long end) => database.Number(
        "SELECT sum(max(0, min(first + count, ?5) - max(first, ?4))) FROM samples "
        + "WHERE id BETWEEN ?1 AND ?2 AND channel = ?3 AND gap IS NULL",
        SeekSample(first), SeekSample(end), id, first, end) ?? 0;

    /// <summary>The whole channel; but what is gone, and what lies before the block with a sample, is a gap.</summary>
    public IEnumerable<SampleBlock> Blocks(long sample, Action onDamage)
    {
        int[] samples = new int[SampleCodec.MostSamples];
        long index = 0;
        foreach ((long first, long count, string? gap, byte[]? data) in database.Stream(
            "SELECT id, first, count, gap, data FROM samples WHERE id >= ?1 AND channel = ?2",
            ReadBlock, sample > 0 ? SeekSample(sample) : 0, id).TakeWhile(block => block.First < length))
        {
            bool fits = first >= index && count > 0
                && count <= Math.Min(length - first, gap is null ? samples.Length : length);
            if (!fits || (gap is null && !SampleCodec.TryDecode(data, samples.AsSpan(0, (int)count))))
            {
                onDamage();
                continue;
            }

            if (first > index)
            {
                yield return SampleBlock.Gap(first - index);
            }

            index = first + count;
            yield return gap is null ? new SampleBlock(samples.AsMemory(0, (int)count))
                : SampleBlock.Gap(count) with { Cause = gap == StoredNames.LeadOffGap ? GapCause.LeadOff : default };
        }

        if (index < length)
        {
            yield return SampleBlock.Gap(length - index);
        }
    }

    public void Read(IBeatSink sink, long fromUs, long toUs, Action<double> progress)
    {
        (long startUs, long endUs) = (Math.Max(fromUs, keptFromUs), Math.Min(toUs, settledUs));
        using IEnumerator<StateChange> states = States(startUs).GetEnumerator();
        bool hasState = states.MoveNext();
        bool followsGap = false;
        (long lastUs, long beats) = (startUs, 0);
        foreach (Beat beat in database.Stream(
            "SELECT id, time_us, rr_us, label, reason, nn, jitter_us, close_call FROM beats "
            + "WHERE id >= ?1 AND channel = ?2",
            ReadBeat, database.Seek("beats", "channel", id, "time_us", startUs), id).TakeWhile(b => b.TimeUs <= endUs))
        {
            lastUs = beat.TimeUs >= lastUs ? beat.TimeUs : throw database.Damaged();
            GiveStatesUpTo(lastUs - 1);
            bool isCutOff = followsGap;

            // A gap that begins at a beat comes after it, and so cuts the next interval.
            followsGap = false;
            GiveStatesUpTo(lastUs);

            // A gap that a full disk made, or pruning, has taken the beat with which this interval began.
            sink.OnBeat(isCutOff
                ? new Beat(lastUs, 0, beat.Label, beat.Reason, false, beat.JitterUs, beat.IsCloseCall)
                : beat);
            sink.OnSettled(lastUs);
            if (++beats % BeatsPerProgress == 0)
            {
                progress((double)(lastUs - startUs) / (endUs - startUs + 1));
            }
        }

        GiveStatesUpTo(endUs);
        sink.OnSettled(endUs);

        void GiveStatesUpTo(long timeUs)
        {
            for (; hasState && states.Current.TimeUs <= timeUs; hasState = states.MoveNext())
            {
                followsGap |= states.Current.State == SignalState.Gap;
                sink.OnState(states.Current.TimeUs, states.Current.State);
            }
        }
    }

    private static StoredBlock ReadBlock(SqliteDataReader row) => row.IsDBNull(3)
        ? new StoredBlock(row.GetInt64(1), row.GetInt64(2), null, row.GetFieldValue<byte[]>(4))
        : new StoredBlock(row.GetInt64(1), row.GetInt64(2), row.GetString(3), null);

    private static Beat ReadBeat(SqliteDataReader row) => new(
        row.GetInt64(1), row.IsDBNull(2) ? 0 : Math.Max(0, row.GetInt32(2)), StoredNames.Labels[row.GetString(3)],
        row.IsDBNull(4) ? BeatReason.None : StoredNames.Reasons[row.GetString(4)], row.GetBoolean(5), row.GetInt32(6),
        row.GetBoolean(7));

    private long SeekSample(long index) => database.Seek("samples", "channel", id, "first + count", index + 1);

    private IEnumerable<StateChange> States(long startUs)
    {
        long nextId = database.Seek("states", "channel", id, "time_us", startUs + 1);
        long firstId =
            database.Number("SELECT max(id) FROM states WHERE id < ?1 AND channel = ?2", nextId, id) ?? nextId;
        if (startUs == keptFromUs && keptFromUs > 0)
        {
            yield return new StateChange(0, SignalState.Gap);
        }

        long lastUs = keptFromUs;
        foreach (StateChange change in database.Stream(
            "SELECT id, time_us, state FROM states WHERE id >= ?1 AND channel = ?2",
            row => new StateChange(row.GetInt64(1), StoredNames.States[row.GetString(2)]), firstId, id))
        {
            yield return change with { TimeUs = lastUs = Math.Max(lastUs, change.TimeUs) };
        }
    }
}
