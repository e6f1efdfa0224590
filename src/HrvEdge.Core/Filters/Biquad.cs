namespace HrvEdge.Core.Filters;

/// <summary>
/// A second-order IIR section in direct form I, designed by the bilinear transform. Input and output must stay within
/// ±2^31; coefficients are Q28 and the 64-bit accumulator then cannot overflow. The bits that each output drops are
/// fed back too, so a corner far below the sample rate has no dead band.
/// </summary>
internal sealed class Biquad
{
    /// <summary>The Q of a second-order Butterworth filter.</summary>
    public const double Butterworth = 0.7071067811865476;

    private const int FractionBits = 28;
    private const long One = 1L << FractionBits;

    // The bilinear transform breaks down at half the sample rate.
    private const double HighestCorner = 0.45;

    private readonly long _b0, _b1, _b2, _a1, _a2, _carry1, _carry2;
    private long _x1, _x2, _y1, _y2, _dropped1, _dropped2;

    private Biquad(Response response, SampleRate rate, double hertz, double q)
    {
        double cycles = hertz * 1000 / rate.Millihertz;
        double angle = 2 * DesignMath.Pi * (cycles < HighestCorner ? cycles : HighestCorner);
        double cos = DesignMath.Cos(angle);
        double alpha = DesignMath.Sin(angle) / (2 * q);
        double scale = One / (1 + alpha);
        _a1 = DesignMath.Round(-2 * cos * scale);
        _a2 = DesignMath.Round((1 - alpha) * scale);
        _carry1 = DesignMath.Round((double)-_a1 / One);
        _carry2 = DesignMath.Round((double)-_a2 / One);

        // The numerators are rounded so that the gain at 0 Hz is exactly 1 or 0.
        switch (response)
        {
            case Response.LowPass:
                _b0 = _b2 = (One + _a1 + _a2) / 4;
                _b1 = One + _a1 + _a2 - (2 * _b0);
                break;
            case Response.HighPass:
                _b0 = _b2 = DesignMath.Round((1 + cos) / 2 * scale);
                _b1 = -2 * _b0;
                break;
            default:
                _b0 = DesignMath.Round(alpha * scale);
                _b2 = -_b0;
                break;
        }
    }

    private enum Response
    {
        LowPass,
        HighPass,
        BandPass,
    }

    public static Biquad LowPass(SampleRate rate, double hertz, double q = Butterworth) =>
        new(Response.LowPass, rate, hertz, q);

    public static Biquad HighPass(SampleRate rate, double hertz, double q = Butterworth) =>
        new(Response.HighPass, rate, hertz, q);

    /// <summary>A band-pass with a gain of 1 at its centre.</summary>
    public static Biquad BandPass(SampleRate rate, double hertz, double q) => new(Response.BandPass, rate, hertz, q);

    public int Push(int sample)
    {
        long sum = (_b0 * sample) + (_b1 * _x1) + (_b2 * _x2) + (_carry2 * _dropped2) - (_a2 * _y2)
            + ((_carry1 * _dropped1) - (_a1 * _y1));
        _dropped2 = _dropped1;
        _dropped1 = sum & (One - 1);
        _x2 = _x1;
        _x1 = sample;
        _y2 = _y1;
        _y1 = sum >> FractionBits;
        return (int)_y1;
    }

    /// <summary>Filters the first samples, each shifted left first, as <see cref="Push"/> would one by one.</summary>
    public void Filter(int[] samples, int count, int shift, int[] output)
    {
        long x1 = _x1, x2 = _x2, y1 = _y1, y2 = _y2, dropped1 = _dropped1, dropped2 = _dropped2;
        for (int i = 0; i < count; i++)
        {
            long x = samples[i] << shift;
            long sum = (_b0 * x) + (_b1 * x1) + (_b2 * x2) + (_carry2 * dropped2) - (_a2 * y2)
                + ((_carry1 * dropped1) - (_a1 * y1));
            dropped2 = dropped1;
            dropped1 = sum & (One - 1);
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = sum >> FractionBits;
            output[i] = (int)y1;
        }

        _x1 = x1;
        _x2 = x2;
        _y1 = y1;
        _y2 = y2;
        _dropped1 = dropped1;
        _dropped2 = dropped2;
    }

    public void Reset() => _x1 = _x2 = _y1 = _y2 = _dropped1 = _dropped2 = 0;
}
