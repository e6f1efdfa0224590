using HrvEdge.Analysis.Signals;
using HrvEdge.Recording.Format;

namespace HrvEdge.Recording.Writing;

/// <summary>
/// A sample's time rests on every estimate of the clock before it, so those of deleted samples cannot simply go too.
/// Two rates take their place, and lead to the same time, to the microsecond.
/// </summary>
internal static class OldRates
{
    private const int LeastRows = 500, MostRows = 2000;

    // The second rate makes up for the rounding of the first. Over so short a time, one microhertz is under 1 µs.
    private const int TrimSeconds = 10;

    /// <summary>For a recording that holds no samples. Gives the number of rows deleted.</summary>
    public static int Merge(Database database) => database
        .Rows("SELECT id, rate_hz, length FROM channels", row => (row.GetInt32(0), row.GetDouble(1), row.GetInt64(2)))
        .Sum(channel => Merge(database, channel.Item1, channel.Item2, channel.Item3));

    private static int Merge(Database database, int channel, double hertz, long length)
    {
        List<(long Id, RateChange Change)> rows = database.Rows(
            "SELECT id, first, microhertz FROM rates WHERE channel = ?1 AND first <= ?2 ORDER BY id LIMIT ?3",
            row => (row.GetInt64(0), new RateChange(row.GetInt64(1), row.GetInt64(2))),
            channel, length, MostRows);
        RateChange[] changes = [.. rows.Select(row => row.Change)];
        bool isSound = changes.All(change => change is { Index: >= 0, Microhertz: > 0 })
            && changes.Zip(changes.Skip(1)).All(pair => pair.First.Index <= pair.Second.Index);
        if (rows.Count < LeastRows || !isSound || StandIns(hertz, changes) is not { } standIns)
        {
            return 0;
        }

        // The last row stays as it is, and the two before it become the stand-ins.
        foreach (((long id, _), RateChange change) in rows[^3..^1].Zip(standIns))
        {
            database.Run(
                "UPDATE rates SET first = ?2, microhertz = ?3 WHERE id = ?1", id, change.Index, change.Microhertz);
        }

        return database.Run("DELETE FROM rates WHERE id < ?1 AND channel = ?2", rows[^3].Id, channel);
    }

    /// <summary>Two changes that put the last of these at its time, or null if there are none.</summary>
    private static RateChange[]? StandIns(double hertz, RateChange[] changes)
    {
        long end = changes[^1].Index, trimFrom = end - (long)(TrimSeconds * hertz);
        double seconds = new SampleTimes(hertz, changes).SecondsAt(end);
        long mean = trimFrom > 0 && seconds > 0 ? (long)Math.Round(end / seconds * 1e6) : 0;
        for ((long low, long high) = (1 + (mean / 2), 2 * mean); low <= high;)
        {
            long trim = low + ((high - low) / 2);
            RateChange[] trial = [new(0, mean), new(trimFrom, trim)];
            double reached = new SampleTimes(hertz, trial).SecondsAt(end);
            if (reached == seconds)
            {
                return trial;
            }

            (low, high) = reached > seconds ? (trim + 1, high) : (low, trim - 1);
        }

        return null;
    }
}
