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

    /// <summary>The frequency and density of the highest bin in a band, edges included.</summary>
    public (double Hz, double Density) Highest(double fromHz, double toHz) => Best(Bins(fromHz, toHz));

    /// <summary>The same among bins that stand above both neighbours; NaN if the band has none.</summary>
    public (double Hz, double Density) DominantPeak(double fromHz, double toHz) => Best(Bins(fromHz, toHz)
        .Where(k => k > 0 && k + 1 < Density.Length && Density[k] > Density[k - 1] && Density[k] >= Density[k + 1]));

    private IEnumerable<int> Bins(double fromHz, double toHz)
    {
        int first = (int)Math.Ceiling((fromHz / StepHz) - Slack);
        return Enumerable.Range(
            first, Math.Max(0, Math.Min(Density.Length - 1, (int)((toHz / StepHz) + Slack)) - first + 1));
    }

    private (double Hz, double Density) Best(IEnumerable<int> bins) =>
        bins.DefaultIfEmpty(-1).MaxBy(k => k < 0 ? 0 : Density[k]) is int best and >= 0 && Density[best] > 0
            ? (best * StepHz, Density[best])
            : (double.NaN, double.NaN);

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
