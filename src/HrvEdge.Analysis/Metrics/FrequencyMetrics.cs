using HrvEdge.Analysis.Spectra;

namespace HrvEdge.Analysis.Metrics;

internal static class FrequencyMetrics
{
    /// <summary>Breathing counts as seen when this share of HF power lies within 0.03 Hz of one peak.</summary>
    private const double BreathingShare = 0.6;

    private static readonly Needs ForHf = Lasting(60);
    private static readonly Needs ForLf = Lasting(120);
    private static readonly Needs ForVlf = Lasting(300);
    private static readonly Needs ForUlf = Lasting(SpectrumEstimator.LeastUlfSeconds) with
    {
        Also = s =>
            s.Settings.UlfHz == 0 ? "these settings have no ULF band" : Obstacle(s, SpectrumEstimator.LeastUlfSeconds),
    };

    public static Metric[] All =>
    [
        new("ulf_ms2", "ULF power", "ms²",
            "Variance from cycles longer than about five minutes, such as sleep and activity.",
            ForUlf, Ulf),
        new("vlf_ms2", "VLF power", "ms²", "Variance from cycles of 25 seconds to minutes.", ForVlf, Vlf),
        new("lf_ms2", "LF power", "ms²",
            "Variance from cycles of 7 to 25 seconds: blood pressure control, slow breathing.",
            ForLf, Lf),
        new("hf_ms2", "HF power", "ms²",
            "Variance from cycles of 2.5 to 7 seconds: breathing, through the vagus nerve.",
            ForHf, Hf),
        new("total_ms2", "Total power", "ms²", "The sum of the bands.", ForVlf, Total),
        new("ulf_pct", "ULF share", "%", "ULF power over total power.", ForUlf, s => 100 * Ulf(s) / Total(s)),
        new("vlf_pct", "VLF share", "%", "VLF power over total power.", ForVlf, s => 100 * Vlf(s) / Total(s)),
        new("lf_pct", "LF share", "%", "LF power over total power.", ForVlf, s => 100 * Lf(s) / Total(s)),
        new("hf_pct", "HF share", "%", "HF power over total power.", ForVlf, s => 100 * Hf(s) / Total(s)),
        new("lf_nu", "LF normalised", "n.u.", "LF power over LF plus HF, out of 100.",
            ForLf, s => 100 * Lf(s) / (Lf(s) + Hf(s))),
        new("hf_nu", "HF normalised", "n.u.", "HF power over LF plus HF, out of 100.",
            ForLf, s => 100 * Hf(s) / (Lf(s) + Hf(s))),
        new("lf_hf", "LF/HF", "", "LF power over HF power.", ForLf, s => Lf(s) / Hf(s)),
        new("ulf_peak_hz", "ULF peak", "Hz", "Where the ULF band is strongest.",
            ForUlf, s => Ulf(s) > 1e-6 ? Of(s).Slow!.PeakHz : double.NaN),
        new("vlf_peak_hz", "VLF peak", "Hz", "Where the VLF band is strongest.",
            ForVlf, s => Of(s).Highest(Of(s).Slow is null ? 0 : s.Settings.UlfHz, s.Settings.VlfHz).Hz),
        new("lf_peak_hz", "LF peak", "Hz", "Where the LF band is strongest.",
            ForLf, s => LfPeak(s).Hz),
        new("hf_peak_hz", "HF peak", "Hz", "Where the HF band is strongest.",
            ForHf, s => HfPeak(s).Hz),
        new("lf_hf_peak", "LF/HF by peaks", "", "The height of the LF peak over that of the HF peak.",
            ForLf, s => LfPeak(s).Density / HfPeak(s).Density),
        new("breathing_per_min", "Breathing rate", "/min",
            "Read from the HF peak that breathing leaves in the intervals.",
            ForHf, Breathing)
        {
            WhenUndefined = "the HF band has no clear breathing peak",
        },
    ];

    private static Needs Lasting(int seconds) => new(seconds, Differences: 2) { Also = s => Obstacle(s, seconds) };

    /// <summary>Holes at the ends of a span shorten the series without showing as holes in it.</summary>
    private static string? Obstacle(SpanAnalysis s, int seconds) =>
        SegmentPlan.Of(s, s.Settings.Spectrum).Obstacle
        ?? (s.Series.TimesS[^1] - s.Series.TimesS[0] < 0.8 * seconds
            ? $"the usable intervals span less than {Wording.Duration(seconds)}"
            : null);

    private static Spectrum Of(SpanAnalysis s) => Spectrum.Of(s)!;

    private static double Ulf(SpanAnalysis s) => Of(s).Slow?.Power ?? 0;

    private static double Vlf(SpanAnalysis s) => Of(s).Power(0, s.Settings.VlfHz);

    private static double Lf(SpanAnalysis s) => Of(s).Power(s.Settings.VlfHz, s.Settings.LfHz);

    private static double Hf(SpanAnalysis s) => Of(s).Power(s.Settings.LfHz, s.Settings.HfHz);

    private static double Total(SpanAnalysis s) => Ulf(s) + Of(s).Power(0, s.Settings.HfHz);

    private static Peak LfPeak(SpanAnalysis s) => Of(s).Highest(s.Settings.VlfHz, s.Settings.LfHz);

    private static Peak HfPeak(SpanAnalysis s) => Of(s).Highest(s.Settings.LfHz, s.Settings.HfHz);

    /// <summary>
    /// Slow deep breathing puts its wave in LF and a harmonic in HF, so a peak that LF dwarfs is no evidence.
    /// </summary>
    private static double Breathing(SpanAnalysis s)
    {
        (double hertz, _, bool isSummit) = HfPeak(s);
        if (!isSummit)
        {
            return double.NaN;
        }

        double peak = Of(s).Power(Math.Max(s.Settings.LfHz, hertz - 0.03), Math.Min(s.Settings.HfHz, hertz + 0.03));
        return peak >= BreathingShare * Hf(s) && peak >= 0.1 * Lf(s) ? 60 * hertz : double.NaN;
    }
}
