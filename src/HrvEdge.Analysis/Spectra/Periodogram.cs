using System.Numerics;
using HrvEdge.Analysis.Settings;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace HrvEdge.Analysis.Spectra;

/// <summary>The tapered Fourier estimate of one evenly sampled segment.</summary>
internal static class Periodogram
{
    // Transforms this small cost more to share among threads than to do, and would keep a live device's cores awake.
    static Periodogram() => Control.MaxDegreeOfParallelism = 1;

    /// <summary>The periodic form of each taper, as is usual for spectra.</summary>
    public static double[] Weights(Taper taper, int length) => (taper switch
    {
        Taper.Bartlett => Window.Bartlett(length + 1),
        Taper.Hann => Window.Hann(length + 1),
        Taper.Hamming => Array.ConvertAll(Window.Hann(length + 1), hann => 0.08 + (0.92 * hann)),
        Taper.Blackman => Window.Blackman(length + 1),
        _ => Window.Dirichlet(length + 1),
    })[..length];

    /// <summary>
    /// One-sided density at the first <paramref name="bins"/> of <paramref name="points"/> frequencies.
    /// </summary>
    public static double[] Density(double[] values, double[] weights, double hertz, int points, int bins)
    {
        var transform = new Complex[points];
        double weightPower = 0;
        for (int i = 0; i < values.Length; i++)
        {
            transform[i] = values[i] * weights[i];
            weightPower += weights[i] * weights[i];
        }

        Forward(transform);
        double[] density = new double[bins];
        for (int k = 0; k < bins; k++)
        {
            density[k] = (k == 0 || 2 * k == points ? 1 : 2) * transform[k].MagnitudeSquared() / (hertz * weightPower);
        }

        return density;
    }

    public static void Forward(Complex[] values) => Fourier.Forward(values, FourierOptions.Matlab);

    public static void Inverse(Complex[] values) => Fourier.Inverse(values, FourierOptions.Matlab);
}
