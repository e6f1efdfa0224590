using HrvEdge.Analysis.Nonlinear;

namespace HrvEdge.Analysis.Metrics;

internal static class PoincareMetrics
{
    private static readonly Needs Points = Needs.Steps with
    {
        Also = s => Needs.TooFew(Poincare.Of(s).X.Length, 3, "points in the Poincaré plot"),
    };

    public static Metric[] All =>
    [
        Of("sd1_ms", "SD1", "ms", "The spread across the plot's axis: beat-to-beat variability.", p => p.Sd1),
        Of("sd2_ms", "SD2", "ms", "The spread along the plot's axis: slower variability.", p => p.Sd2),
        Of("sd1_sd2", "SD1/SD2", "", "How round the plot is.", p => p.Sd1 / p.Sd2),
        Of("poincare_area_ms2", "Ellipse area", "ms²", "π × SD1 × SD2.", p => Math.PI * p.Sd1 * p.Sd2),
        Of("poincare_x_ms", "Centroid x", "ms", "The mean of the earlier interval of each pair.", p => p.CentroidX),
        Of("poincare_y_ms", "Centroid y", "ms", "The mean of the later interval of each pair.", p => p.CentroidY),
        Of("poincare_r", "Correlation", "", "Between each interval and the later one.", p => p.Correlation),
        Of("poincare_slope", "Regression slope", "", "Of the later interval on the earlier.", p => p.Slope),
        Of("poincare_intercept_ms", "Regression intercept", "ms", "Of the later interval on the earlier.",
            p => p.Intercept),
    ];

    private static Metric Of(string key, string label, string unit, string explanation, Func<Poincare, double> read) =>
        new(key, label, unit, explanation, Points, s => read(Poincare.Of(s)));
}
