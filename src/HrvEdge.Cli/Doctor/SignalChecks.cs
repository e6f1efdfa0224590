using System.Numerics;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Quality;
using HrvEdge.Core;

namespace HrvEdge.Cli.Doctor;

/// <summary>Judges the signal of one channel.</summary>
internal static class SignalChecks
{
    // Of the signal's power.
    private const double MostHum = 0.5;
    private const int LeastSwing = 32;

    public static IEnumerable<Check> Quality(HeardChannel channel, AnalysisSettings settings)
    {
        channel.Pipeline.Finish();
        HrvResult result = channel.Beats.Measure(settings);
        SpanQuality quality = result.Quality;
        (string name, bool isEcg) = (channel.Plan.Name, channel.Plan.Info.Kind == SignalKind.Ecg);
        string found = $"{quality.Beats} beats on input {channel.Plan.Info.Name}";
        if (quality.RateDoubt is { } doubt)
        {
            yield return Check.Fail(name, $"{found}, and no heart rate ({doubt}); {Cure(quality, isEcg)}.");
        }
        else
        {
            found += result.Metrics["mean_hr_bpm"] is double rate ? $", {rate:0} a minute" : "";
            yield return quality.VariabilityDoubt is { } lesser
                ? Check.Warn(name, $"{found}, but no HRV ({lesser}); {Cure(quality, isEcg)}.")
                : Check.Ok(name, $"{found}, {quality.CoveragePercent:0} % of the time usable.");
            if (isEcg && channel.Pipeline.IsInverted)
            {
                yield return Check.Note(
                    name, "The beats point downwards. That does no harm; to turn them, swap RA and LA.");
            }
        }

        int swing = channel.Samples is [] ? 0 : channel.Samples.Max() - channel.Samples.Min();
        if (swing is > 0 and < LeastSwing)
        {
            yield return Check.Warn(
                name, $"The signal spans only {swing} counts; raise the gain, or use a finer range or converter.");
        }

        foreach (int mains in (int[])[50, 60])
        {
            if (ShareAt(mains, channel) is > MostHum and double share)
            {
                yield return Check.Warn(
                    name,
                    $"{100 * share:0} % of the signal is {mains} Hz hum; run on a battery, away from mains cables"
                    + (isEcg ? ", and check the reference electrode." : " and lamps."));
            }
        }
    }

    private static string Cure(SpanQuality quality, bool isEcg) => (quality.State, isEcg) switch
    {
        (SignalState.Gap, _) => "mend the loss of samples first",
        (SignalState.Flat, _) => "check the sensor's supply, and that its output is wired to this input",
        (SignalState.LeadOff, true) => "put on all three electrodes, and check their cable and the lead-off wires",
        (SignalState.LeadOff, false) => "rest a finger on the sensor",
        (SignalState.Clipped, true) => "use fresh electrodes, or lower the gain",
        (SignalState.Clipped, false) => "shade the sensor, or lower its light or gain",
        (SignalState.IrregularRhythm, _) => "try again at rest, though the sensor may well be right",
        (_, true) => "sit still, with fresh electrodes on clean skin",
        (_, false) => "keep the finger warm and still, with light pressure",
    };

    // A second at a time, since neither the mains nor the sensor's clock is exact.
    private static double ShareAt(int hertz, HeardChannel channel)
    {
        double rate = channel.Pipeline.Times.Hertz, hum = 0, all = 0;
        foreach (int[] second in rate > 2.2 * hertz ? channel.Samples.Chunk((int)rate) : [])
        {
            double mean = second.Average();
            Complex sum = second
                .Select((sample, n) => Complex.FromPolarCoordinates(sample - mean, Math.Tau * hertz * n / rate))
                .Aggregate(Complex.Add);
            hum += 2 * sum.Magnitude * sum.Magnitude / second.Length;
            all += second.Sum(sample => (sample - mean) * (sample - mean));
        }

        return all > 0 ? hum / all : 0;
    }
}
