using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Recording.Format;

namespace HrvEdge.Recording.Writing;

/// <summary>Packed samples, or with no data a gap.</summary>
internal readonly record struct StoredBlock(long First, long Count, string? Gap, byte[]? Data);

/// <summary>What one channel gave in a short stretch. It follows the time <paramref name="start"/>.</summary>
internal sealed class ChannelBatch(int channel, StateChange start)
{
    public List<StoredBlock> Blocks { get; } = [];

    public List<Beat> Beats { get; } = [];

    public List<StateChange> States { get; } = [];

    /// <summary>The channel's samples and gaps so far.</summary>
    public long Length { get; set; }

    public long SettledUs { get; set; } = start.TimeUs;

    public bool IsEmpty => Blocks.Count + Beats.Count + States.Count == 0 && SettledUs == start.TimeUs;

    /// <summary>About the memory that it takes.</summary>
    public int Bytes => 256 + Blocks.Sum(block => 64 + (block.Data?.Length ?? 0)) + (40 * (Beats.Count + States.Count));

    public void Write(Database database)
    {
        // If a faulty disk has cost the batches before this one, no interval may span the hole.
        long storedUs = database.Number("SELECT settled_us FROM channels WHERE id = ?1", channel) ?? 0;
        StateChange[] hole = storedUs < start.TimeUs ? [new(storedUs, SignalState.Gap), start] : [];
        foreach (StateChange change in hole.Concat(States))
        {
            database.Run("INSERT INTO states VALUES (NULL, ?1, ?2, ?3)", channel, change.TimeUs, change.State.Name());
        }

        foreach (Beat beat in Beats)
        {
            database.Run(
                "INSERT INTO beats VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
                channel, beat.TimeUs, beat.IntervalUs > 0 ? beat.IntervalUs : null, beat.Label.Name(),
                beat.Reason == BeatReason.None ? null : beat.Reason.Name(), beat.IsNormalToNormal, beat.JitterUs,
                beat.IsCloseCall);
        }

        foreach ((long first, long count, string? gap, byte[]? data) in Blocks)
        {
            database.Run("INSERT INTO samples VALUES (NULL, ?1, ?2, ?3, ?4, ?5)", channel, first, count, gap, data);
        }

        database.Run("UPDATE channels SET length = ?2, settled_us = ?3 WHERE id = ?1", channel, Length, SettledUs);
    }
}
