using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Figures;
using HrvEdge.Telemetry.Contract;
using ScottPlot;

namespace HrvEdge.Viewer.Live;

/// <summary>Makes the pictures of a scrolling waveform, with a vertical scale that stays calm.</summary>
internal sealed class WaveTracer
{
    public const double Seconds = 8;

    // A faster signal is thinned to its lowest and highest sample in each of these, so that no peak is lost.
    private const double BinsPerSecond = 125;

    private double _low = double.NaN;
    private double _high = double.NaN;

    /// <summary>Null if no samples are in view.</summary>
    public Figure? Draw(ChannelHistory channel, double end)
    {
        ChannelStatus status = channel.Status;
        (double start, double scale) = (end - Seconds, status.MvPerCount ?? 1);
        Coordinates[] line = [.. Thin(channel.Wave, start, end)
            .Select(point => new Coordinates(point.X, (point.Y - (status.Baseline ?? 0)) * scale))];
        if (line.Length == 0)
        {
            return null;
        }

        IEnumerable<double> values = line.Select(point => point.Y).Where(double.IsFinite);
        Rescale(values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max(), scale);
        return new BeatFigures(channel.Track(line[0].X, end), start, end) { IsPulse = status.Signal == "ppg" }
            .Waveform(status.Name.ToUpperInvariant(), line, new(_low, _high), status.MvPerCount is null ? null : "mV");
    }

    public static List<Coordinates> Thin(WaveHistory wave, double start, double end)
    {
        var points = new List<Coordinates>();
        double expected = 0;
        foreach (WaveMessage block in wave.Since(start).TakeWhile(block => block.StartS <= end))
        {
            if (points.Count > 0 && Math.Abs(block.StartS - expected) * block.RateHz > 0.5)
            {
                points.Add(new Coordinates(Math.BitIncrement(points[^1].X), double.NaN));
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
