using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.Spectra;
using MathNet.Numerics;
using MathNet.Numerics.LinearRegression;

namespace HrvEdge.Analysis.Intervals;

/// <summary>Takes a slow trend out of the intervals, and keeps their mean.</summary>
internal static class Detrender
{
    /// <summary>
    /// The cut-off that a λ stands for depends on the rate, so it is the customary one whatever the spectrum's.
    /// </summary>
    private const double PriorsHz = 4;

    public static IntervalSeries Apply(IntervalSeries series, AnalysisSettings settings)
    {
        if (settings.Detrend == Detrend.None || series.Count < 3)
        {
            return series;
        }

        double[] trend = settings.Detrend switch
        {
            Detrend.Linear => Polynomial(series, 1),
            Detrend.Polynomial => Polynomial(series, Math.Min(settings.DetrendOrder, series.Count - 2)),
            _ => SmoothnessPriors(series, settings.DetrendLambda),
        };
        return series.Without(trend, trend.Average());
    }

    /// <summary>
    /// Solves (I + λ²·D₂ᵀD₂)·trend = values by banded Cholesky factorisation (Tarvainen et al. 2002).
    /// </summary>
    internal static double[] Smooth(double[] values, double lambda)
    {
        int n = values.Length;
        double weight = lambda * lambda;
        double Row(int row) => row >= 0 && row < n - 2 ? weight : 0;

        // The factors are L·D·Lᵀ. Two leading and two trailing zeros spare the ends their own cases.
        double[] diagonal = new double[n + 4], first = new double[n + 4], second = new double[n + 4];
        double[] x = new double[n + 4];
        for (int i = 0, k = 2; i < n; i++, k++)
        {
            diagonal[k] = 1 + Row(i) + (4 * Row(i - 1)) + Row(i - 2)
                - (first[k - 1] * first[k - 1] * diagonal[k - 1]) - (second[k - 2] * second[k - 2] * diagonal[k - 2]);
            first[k] = ((-2 * (Row(i) + Row(i - 1))) - (first[k - 1] * second[k - 1] * diagonal[k - 1])) / diagonal[k];
            second[k] = Row(i) / diagonal[k];
            x[k] = values[i] - (first[k - 1] * x[k - 1]) - (second[k - 2] * x[k - 2]);
        }

        for (int k = n + 1; k >= 2; k--)
        {
            x[k] = (x[k] / diagonal[k]) - (first[k] * x[k + 1]) - (second[k] * x[k + 2]);
        }

        return x[2..^2];
    }

    private static double[] Polynomial(IntervalSeries series, int order)
    {
        // Time runs from −1 to 1, which keeps high orders well conditioned.
        (double first, double last) = (series.TimesS[0], series.TimesS[^1]);
        double[] x = Array.ConvertAll(series.TimesS, time => (2 * (time - first) / (last - first)) - 1);
        double[] coefficients = Fit.Polynomial(x, series.Ms, order, DirectRegressionMethod.QR);
        return Array.ConvertAll(x, at => MathNet.Numerics.Polynomial.Evaluate(at, coefficients));
    }

    private static double[] SmoothnessPriors(IntervalSeries series, double lambda)
    {
        double[] trend = new double[series.Count];
        foreach ((int start, IntervalSeries part) in series.SplitAtHoles(longerThanS: 60))
        {
            double firstS = part.TimesS[0];
            int samples = (int)((part.TimesS[^1] - firstS) * PriorsHz) + 1;
            double[] smooth = Smooth(new Resampler(part, Resampling.Cubic, PriorsHz).Sample(firstS, samples), lambda);
            for (int i = 0; i < part.Count; i++)
            {
                trend[start + i] = Resampler.Between(smooth, (part.TimesS[i] - firstS) * PriorsHz);
            }
        }

        return trend;
    }
}
