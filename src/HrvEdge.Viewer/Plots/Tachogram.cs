using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;
using ScottPlot;

namespace HrvEdge.Viewer.Plots;

/// <summary>
/// Intervals against time. The line joins adjacent normal-to-normal intervals only: those that HRV is made of.
/// </summary>
internal static class Tachogram
{
    private const double ShortestSeconds = 60;
    private const double LeastRangeMs = 100;

    public static Trace Draw(ChannelHistory channel, double now)
    {
        double end = Math.Max(now, channel.NewestBeat?.TimeS ?? 0);
        BeatMessage[] beats =
            [.. channel.Beats.Where(b => b.RrMs is not null && b.TimeS >= end - ChannelHistory.BeatSeconds)];
        if (beats.Length == 0)
        {
            return Trace.Empty;
        }

        var line = new List<Coordinates>();
        long lastSeq = 0;
        foreach (BeatMessage beat in beats.Where(beat => beat.Nn))
        {
            if (line.Count > 0 && beat.Seq != lastSeq + 1)
            {
                line.Add(Coordinates.NaN);
            }

            line.Add(Point(beat));
            lastSeq = beat.Seq;
        }

        (double low, double high) = (beats.Min(beat => Point(beat).Y), beats.Max(beat => Point(beat).Y));
        double half = 0.6 * Math.Max(high - low, LeastRangeMs);
        double start = Math.Floor(beats[0].TimeS) - 1;
        double span = Math.Max(end - start, ShortestSeconds);
        var limits = new AxisLimits(start, start + (1.01 * span), ((low + high) / 2) - half, ((low + high) / 2) + half);
        return new Trace([.. line], limits) { HasScale = true }
            .WithMarks(beats.Select(beat => (beat.Label, Point(beat))));
    }

    private static Coordinates Point(BeatMessage beat) => new(beat.TimeS, beat.RrMs.GetValueOrDefault());
}
