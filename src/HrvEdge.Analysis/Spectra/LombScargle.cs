using System.Numerics;
using HrvEdge.Analysis.Intervals;

namespace HrvEdge.Analysis.Spectra;

/// <summary>The least-squares estimate of one segment at the beats' own times, with no resampling or taper.</summary>
internal static class LombScargle
{
    /// <summary>One-sided density, scaled so that a sine of amplitude A integrates to A²/2.</summary>
    public static double[] Density(IntervalSeries segment, double stepHz, int bins)
    {
        int count = segment.Count;
        double mean = segment.Ms.Average();
        double spacingS = mean / 1000;

        // Each beat's phasor turns by its own angle from bin to bin. Padding turns from zero, so it adds nothing.
        int padded = (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        double[] y = new double[padded], cos = new double[padded], sin = new double[padded];
        double[] turnCos = new double[padded], turnSin = new double[padded];
        for (int i = 0; i < count; i++)
        {
            (y[i], cos[i]) = (segment.Ms[i] - mean, 1);
            (turnSin[i], turnCos[i]) = Math.SinCos(2 * Math.PI * stepHz * (segment.TimesS[i] - segment.TimesS[0]));
        }

        // Above half the beat rate there is only the mirror image of what lies below it.
        double[] density = new double[bins];
        for (int k = 1; k < bins && k * stepHz < 0.5 / spacingS; k++)
        {
            Vector<double> yc = default, ys = default, cc = default, cs = default;
            for (int i = 0; i < padded; i += Vector<double>.Count)
            {
                Vector<double> c0 = new(cos, i), s0 = new(sin, i), v = new(y, i);
                Vector<double> tc = new(turnCos, i), ts = new(turnSin, i);
                Vector<double> c = (c0 * tc) - (s0 * ts), s = (s0 * tc) + (c0 * ts);
                c.CopyTo(cos, i);
                s.CopyTo(sin, i);
                (yc, ys, cc, cs) = (yc + (v * c), ys + (v * s), cc + (c * c), cs + (c * s));
            }

            density[k] = spacingS * Explained(Vector.Sum(yc), Vector.Sum(ys), Vector.Sum(cc), Vector.Sum(cs), count);
        }

        return density;
    }

    /// <summary>The sum of squares that the best sine explains, which is twice Scargle's periodogram.</summary>
    private static double Explained(double yc, double ys, double cc, double cs, int count)
    {
        double ss = count - cc;
        double determinant = (cc * ss) - (cs * cs);
        return determinant > 1e-6 * count * count
            ? ((ss * yc * yc) - (2 * cs * yc * ys) + (cc * ys * ys)) / determinant
            : 0;
    }
}
