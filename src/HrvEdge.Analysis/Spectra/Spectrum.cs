using HrvEdge.Analysis.Settings;

namespace HrvEdge.Analysis.Spectra;

/// <summary>A power spectral density, from 0 Hz to a little past the HF band.</summary>
/// <param name="StepHz">The distance between bins.</param>
/// <param name="Density">One-sided, in ms²/Hz.</param>
/// <param name="Integration">The rule for band powers.</param>
/// <param name="Slow">The ULF part, which is then not in the density; null for a span too short to have one.</param>
internal sealed record Spectrum(double StepHz, double[] Density, Integration Integration, SlowWave? Slow)
{
    private const double Slack = 1e-6;

    /// <summary>By the settings' method or another; null where its <see cref="SegmentPlan"/> has an obstacle.</summary>
    public static Spectrum? Of(SpanAnalysis span, SpectrumMethod? method = null)
    {
        SpectrumMethod chosen = method ?? span.Settings.Spectrum;
        return span.Once((typeof(Spectrum), chosen), s => SpectrumEstimator.Estimate(s, chosen));
    }

    /// <summary>The power in ms² between two frequencies, which need not fall on bins.</summary>
    public double Power(double fromHz, double toHz) => PowerBelow(toHz) - PowerBelow(fromHz);

    /// <summary>The highest bin in a band, edges included; NaN if the band has no power.</summary>
    public Peak Highest(double fromHz, double toHz)
    {
        var highest = new Peak(double.NaN, double.NaN, IsSummit: false);
        double most = 0;
        for (int k = (int)Math.Ceiling((fromHz / StepHz) - Slack); k <= (toHz / StepHz) + Slack; k++)
        {
            if (k < Density.Length && Density[k] > most)
            {
                most = Density[k];
                bool isSummit = k > 0 && k + 1 < Density.Length && most > Density[k - 1] && most > Density[k + 1];
                highest = new Peak(k * StepHz, most, isSummit);
            }
        }

        return highest;
    }

    /// <summary>
    /// Integrates lines through each two bins, or parabolas through each three, so that bands add up.
    /// </summary>
    private double PowerBelow(double hertz)
    {
        int panel = Integration == Integration.Simpson ? 2 : 1;
        double end = hertz / StepHz;
        double sum = 0;
        for (int k = 0; k < end && k + panel < Density.Length; k += panel)
        {
            double x = Math.Min(panel, end - k);
            double bend = panel == 2 ? Density[k] - (2 * Density[k + 1]) + Density[k + 2] : 0;
            sum += x * (Density[k] + (x * (((Density[k + 1] - Density[k]) / 2) + (bend * ((x / 6) - 0.25)))));
        }

        return sum * StepHz;
    }
}

/// <summary>A band's highest point. It is no summit if it is only the flank of something outside the band.</summary>
internal readonly record struct Peak(double Hz, double Density, bool IsSummit);
