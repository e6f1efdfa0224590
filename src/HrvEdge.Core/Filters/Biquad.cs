namespace HrvEdge.Core.Filters;

/// <summary>
/// A second-order low-pass or high-pass in transposed direct form II, designed by the bilinear transform. Input and
/// output must stay within ±2^31; coefficients are Q28 and the 64-bit sums then cannot overflow. The bits that each
/// output drops are fed back too, so a corner far below the sample rate has no dead band.
/// </summary>
internal sealed class Biquad
{
    /// <summary>The Q of a second-order Butterworth filter.</summary>
    public const double Butterworth = 0.7071067811865476;

    private const int FractionBits = 28;
    private const long One = 1L << FractionBits;

    // The bilinear transform breaks down at half the sample rate.
    private const double HighestCorner = 0.45;

    // The numerator is symmetric: b2 is b0.
    private readonly long _b0, _b1, _a1, _a2;

    // The dropped bits come back weighted by a1 and a2 rounded to whole numbers. For a2 that is 0 or 1: a mask.
    private readonly long _carry1, _carry2Mask;
    private long _next, _afterNext;

    private Biquad(bool isLowPass, SampleRate rate, double hertz, double q)
    {
        double cycles = hertz * 1000 / rate.Millihertz;
        double angle = 2 * DesignMath.Pi * (cycles < HighestCorner ? cycles : HighestCorner);
        double cos = DesignMath.Cos(angle);
        double alpha = DesignMath.Sin(angle) / (2 * q);
        double scale = One / (1 + alpha);
        _a1 = DesignMath.Round(-2 * cos * scale);
        _a2 = DesignMath.Round((1 - alpha) * scale);
        _carry1 = DesignMath.Round((double)-_a1 / One);
        _carry2Mask = 2 * _a2 >= One ? One - 1 : 0;

        // The numerators are rounded so that the gain at 0 Hz is exactly 1 or 0.
        _b0 = isLowPass ? (One + _a1 + _a2) / 4 : DesignMath.Round((1 + cos) / 2 * scale);
        _b1 = (isLowPass ? One + _a1 + _a2 : 0) - (2 * _b0);
    }

    public static Biquad LowPass(SampleRate rate, double hertz, double q = Butterworth) =>
        new(isLowPass: true, rate, hertz, q);

    public static Biquad HighPass(SampleRate rate, double hertz, double q = Butterworth) =>
        new(isLowPass: false, rate, hertz, q);

    public int Push(int sample)
    {
        long outer = _b0 * sample;
        long sum = outer + _next;
        long output = sum >> FractionBits;
        _next = (_b1 * sample) + _afterNext + (_carry1 * (sum & (One - 1))) - (_a1 * output);
        _afterNext = outer - (sum & _carry2Mask) - (_a2 * output);
        return (int)output;
    }

    /// <summary>Filters the first samples, each shifted left first, as <see cref="Push"/> would one by one.</summary>
    public void Filter(int[] samples, int count, int shift, int[] output)
    {
        // Folding the shift and the dropped bits into the coefficients shortens the chain from sum to sum.
        long b0 = _b0 << shift, b1 = _b1 << shift, a1 = _a1 + (_carry1 << FractionBits);
        long next = _next, afterNext = _afterNext;
        for (int i = 0; i < count; i++)
        {
            long x = samples[i];
            long outer = b0 * x;
            next += outer;
            afterNext += b1 * x;
            long y = next >> FractionBits;
            output[i] = (int)y;
            outer -= (next & _carry2Mask) + (_a2 * y);
            next = (next * _carry1) + afterNext - (a1 * y);
            afterNext = outer;
        }

        _next = next;
        _afterNext = afterNext;
    }

    public void Reset() => _next = _afterNext = 0;
}
