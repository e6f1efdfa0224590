using System.Numerics;
using MathNet.Numerics;

namespace HrvEdge.Analysis.Spectra;

/// <summary>An autoregressive model by Burg's method.</summary>
/// <param name="Coefficients">The prediction error filter, starting with 1.</param>
/// <param name="ErrorPower">The variance of what it cannot predict.</param>
internal sealed record Burg(double[] Coefficients, double ErrorPower)
{
    /// <summary>Once the error is this small a share, further orders would model rounding.</summary>
    private const double LeastError = 1e-10;

    private const int DeepestSplit = 30;

    public static Burg Fit(double[] values, int order)
    {
        double[] forward = [.. values], backward = [.. values];
        double[] a = new double[order + 1];
        a[0] = 1;
        double power = values.Sum(value => value * value) / values.Length;
        double error = power;
        for (int m = 1; m <= Math.Min(order, values.Length / 2) && error > LeastError * power; m++)
        {
            (double cross, double energy) = (0, 0);
            for (int i = m; i < values.Length; i++)
            {
                cross += forward[i] * backward[i - m];
                energy += (forward[i] * forward[i]) + (backward[i - m] * backward[i - m]);
            }

            double reflection = energy > 0 ? Math.Clamp(-2 * cross / energy, LeastError - 1, 1 - LeastError) : 0;
            for (int i = m; i < values.Length; i++)
            {
                (forward[i], backward[i - m]) =
                    (forward[i] + (reflection * backward[i - m]), backward[i - m] + (reflection * forward[i]));
            }

            for (int i = 0; i <= m / 2; i++)
            {
                (a[i], a[m - i]) = (a[i] + (reflection * a[m - i]), a[m - i] + (reflection * a[i]));
            }

            error *= 1 - (reflection * reflection);
        }

        return new Burg(a, error);
    }

    /// <summary>
    /// One-sided density, each bin the mean between its neighbours. A steady rhythm gives a peak far narrower than any
    /// grid, whose power a reading at the bins alone would miss or multiply.
    /// </summary>
    public double[] Density(double hertz, double stepHz, int bins)
    {
        double step = 2 * Math.PI * stepHz / hertz;
        double[] density = new double[bins];
        for (int k = 0; k < bins; k++)
        {
            (double from, double to) = (k * step, (k + 1) * step);
            double half = ErrorPower * Integrate(from, Gain(from), to, Gain(to), DeepestSplit) / step / hertz;
            density[k] += k == 0 ? 2 * half : half;
            if (k + 1 < bins)
            {
                density[k + 1] += half;
            }
        }

        return density;
    }

    /// <summary>
    /// Simpson's rule, split until the gain is nearly level. A peak's wide skirts lead the splits to it.
    /// </summary>
    private double Integrate(double from, double atFrom, double to, double atTo, int splitsLeft)
    {
        double middle = (from + to) / 2;
        double atMiddle = Gain(middle);
        bool level = Math.Max(atMiddle, Math.Max(atFrom, atTo)) < 1.2 * Math.Min(atMiddle, Math.Min(atFrom, atTo));
        return level || splitsLeft == 0 || !double.IsFinite(atMiddle)
            ? (to - from) * (atFrom + (4 * atMiddle) + atTo) / 6
            : Integrate(from, atFrom, middle, atMiddle, splitsLeft - 1)
                + Integrate(middle, atMiddle, to, atTo, splitsLeft - 1);
    }

    private double Gain(double angle) =>
        1 / Polynomial.Evaluate(Complex.FromPolarCoordinates(1, -angle), Coefficients).MagnitudeSquared();
}
