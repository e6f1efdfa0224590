using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;
using ScottPlot;

namespace HrvEdge.Viewer.Plots;

/// <summary>Makes the pictures of a scrolling waveform, with a vertical scale that stays calm.</summary>
internal sealed class WaveTracer
{
    public const double Seconds = 8;

    // A faster signal is thinned to its lowest and highest sample in each of these, so that no peak is lost.
    private const double BinsPerSecond = 125;
    private const double MarkHeight = 0.12;

    private double _low = double.NaN;
    private double _high = double.NaN;

    public Trace Draw(ChannelHistory channel, double end)
    {
        double start = end - Seconds;
        double scale = channel.Status.MvPerCount ?? 1;
        int baseline = channel.Status.Baseline ?? 0;
        Coordinates[] line =
            [.. Thin(channel.Wave, start, end).Select(p => new Coordinates(p.X, (p.Y - baseline) * scale))];
        if (line.Length == 0)
        {
            return Trace.Empty;
        }

        IEnumerable<double> values = line.Select(point => point.Y).Where(double.IsFinite);
        Rescale(values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max(), scale);

        // Beats are marked in a row above the line, where they hide nothing.
        double margin = MarkHeight * (_high - _low);
        return new Trace(line, new AxisLimits(start, end, _low - (margin / 2), _high + (1.5 * margin)))
        {
            HasScale = channel.Status.MvPerCount is not null,
        }
        .WithMarks(channel.Beats
            .Where(beat => beat.TimeS >= line[0].X && beat.TimeS <= end)
            .Select(beat => (beat.Label, new Coordinates(beat.TimeS, _high + (margin / 2)))));
    }

    private static List<Coordinates> Thin(WaveHistory wave, double start, double end)
    {
        var points = new List<Coordinates>();
        double expected = 0;
        foreach (WaveMessage block in wave.Blocks.Where(b => WaveHistory.EndOf(b) > start && b.StartS <= end))
        {
            if (points.Count > 0 && Math.Abs(block.StartS - expected) * block.RateHz > 0.5)
            {
                points.Add(Coordinates.NaN);
            }

            expected = WaveHistory.EndOf(block);
            ReadOnlySpan<int> samples = block.Samples.Span;
            int bin = (int)Math.Ceiling(block.RateHz / BinsPerSecond);
            for (int first = 0; first < samples.Length; first += bin)
            {
                (int lowest, int highest) = (first, first);
                for (int i = first + 1; i < Math.Min(first + bin, samples.Length); i++)
                {
                    lowest = samples[i] < samples[lowest] ? i : lowest;
                    highest = samples[i] > samples[highest] ? i : highest;
                }

                foreach (int i in (ReadOnlySpan<int>)[Math.Min(lowest, highest), Math.Max(lowest, highest)])
                {
                    if (block.StartS + (i / block.RateHz) is double time && time >= start && time <= end)
                    {
                        points.Add(new Coordinates(time, samples[i]));
                    }
                }
            }
        }

        return points;
    }

    // The scale changes only when the signal leaves it or has become small in it.
    private void Rescale(double low, double high, double count)
    {
        double range = Math.Max(high - low, 20 * Math.Abs(count));
        if (!(low >= _low && high <= _high && range > 0.6 * (_high - _low)))
        {
            (_low, _high) = (((low + high) / 2) - (0.56 * range), ((low + high) / 2) + (0.56 * range));
        }
    }
}
