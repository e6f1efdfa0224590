using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Waveforms;
using MathNet.Numerics.Statistics;

namespace HrvEdge.Formats.Edits;

/// <summary>
/// Times a beat that a person points at. A click is tens of milliseconds off, which is as much as RMSSD itself, so the
/// beat goes where the signal is most like the nearest normal beat, and so gets the same point of its wave.
/// </summary>
internal static class BeatPlacer
{
    private const double LeastLikeness = 0.6;
    private const int Searched = 20;

    /// <summary>The time as it is, if nothing within reach looks like a beat.</summary>
    public static long Place(HeldSamples samples, BeatTrack track, long timeUs)
    {
        Beat[] models = [.. track.Beats.Skip(track.CountBefore(timeUs) - Searched).Take(2 * Searched)
            .Where(beat => beat.Label == BeatLabel.Normal && Math.Abs(beat.TimeUs - timeUs) > 2 * BeatEdits.ReachUs)];
        if (models.Length == 0)
        {
            return timeUs;
        }

        double model = samples.PositionAt(models.MinBy(beat => Math.Abs(beat.TimeUs - timeUs)).TimeUs / 1e6);
        int half = (int)Math.Ceiling((samples.Kind == SignalKind.Ecg ? 0.1 : 0.25) * samples.Hertz);
        int reach = (int)Math.Ceiling(BeatEdits.ReachUs / 1e6 * samples.Hertz);
        long first = samples.IndexAt(timeUs / 1e6) - reach;
        double[] shape = samples.Read((long)model - half, 2 * half);
        double[] likeness = [.. Enumerable.Range(0, (2 * reach) + 1)
            .Select(lag => Correlation.Pearson(shape, samples.Read(first + lag - half, 2 * half)))];
        int best = Array.IndexOf(likeness, likeness.Max());
        if (best == 0 || best == 2 * reach || !(likeness[best] >= LeastLikeness))
        {
            return timeUs;
        }

        (double before, double top, double after) = (likeness[best - 1], likeness[best], likeness[best + 1]);
        double shift = (before - after) / (2 * (before - (2 * top) + after));
        double between = (double.IsFinite(shift) ? shift : 0) + (model % 1);
        return (long)Math.Round(1e6 * (samples.SecondsAt(first + best) + (between / samples.Hertz)));
    }
}
