using HrvEdge.Formats.Text.Tables;

namespace HrvEdge.Formats.Text;

/// <summary>One row of a table of intervals.</summary>
/// <param name="Seconds">The interval.</param>
/// <param name="Stamp">Its time in seconds; 0 throughout a table that has none.</param>
/// <param name="FollowsUnreadRow">Whether a row before it held no interval.</param>
/// <param name="IsFlagged">Whether the device says that it is unreliable.</param>
internal readonly record struct IntervalRow(double Seconds, double Stamp, bool FollowsUnreadRow, bool IsFlagged);

/// <summary>Finds where more time has passed than the intervals account for.</summary>
internal static class LostTime
{
    // No beat fits in less.
    private const double LeastLoss = 0.25;

    // A phone's stamps lag by up to a few seconds and then catch up. A lag that outlasts this many beats is a loss.
    private const int BeatsToCatchUp = 10;

    // Losses that are each too short to show add up, as when a logger keeps one interval of each second's two.
    private const double LeastCreep = 2;
    private const int RowsOfFastCreep = 60;

    /// <summary>
    /// The seconds lost before each row. <paramref name="quantum"/> is what stamps are rounded to; 0 with none.
    /// </summary>
    public static double[] Before(List<IntervalRow> rows, double quantum)
    {
        double[] lost = new double[rows.Count];
        double[] lag = new double[rows.Count];
        double tolerance = LeastLoss + quantum;
        bool isExact = true;
        for (int i = 1; i < rows.Count; i++)
        {
            double step = rows[i].Stamp - rows[i - 1].Stamp;
            step += step is < -Stamps.Day / 2 and > -Stamps.Day ? Stamps.Day : 0;
            bool clockWasSet = step is < -60 or > TimeAxis.LongestGapSeconds;
            lost[i] = rows[i].FollowsUnreadRow || clockWasSet ? rows[i].Seconds : 0;
            lag[i] = lag[i - 1] + (quantum == 0 || clockWasSet ? 0 : step - rows[i].Seconds);
            isExact &= lag[i] - lag[i - 1] > -LeastLoss;
        }

        double explained = LagsFrom(0).Most;
        for (int i = 1, sinceGap = 0; i < rows.Count; i++)
        {
            double jump = lag[i] - lag[i - 1];
            if (jump > tolerance && !isExact)
            {
                double before = SeriesShape.Median(lag[Math.Max(sinceGap, i - (2 * BeatsToCatchUp))..i]);
                double[] after = lag[i..Math.Min(rows.Count, i + BeatsToCatchUp)];
                bool lasts = after.Min() - before > 2 * tolerance && (after.Length == BeatsToCatchUp || jump > 5);
                jump = lasts ? Math.Min(jump, SeriesShape.Median(after) - before) : 0;
            }

            (double least, double most) = LagsFrom(i);
            double creep = least - explained;
            if (jump > tolerance)
            {
                (lost[i], sinceGap) = (jump, i);
            }
            else if (creep > LeastCreep + quantum && i + BeatsToCatchUp <= rows.Count)
            {
                // Where so much is lost so soon, no two rows are known to be adjacent beats.
                int among = i - sinceGap <= RowsOfFastCreep ? i - sinceGap : 1;
                lost.AsSpan(i + 1 - among, among).Fill(creep / among);
                sinceGap = i;
            }

            explained = sinceGap == i ? Math.Max(least, lag[i]) : Math.Min(explained, most);
        }

        return lost;

        (double Least, double Most) LagsFrom(int first)
        {
            (double least, double most) = (double.MaxValue, double.MinValue);
            foreach (double each in lag.AsSpan(first, Math.Min(BeatsToCatchUp, lag.Length - first)))
            {
                (least, most) = (Math.Min(least, each), Math.Max(most, each));
            }

            return (least, most);
        }
    }
}
