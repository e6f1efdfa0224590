using HrvEdge.Core.Filters;

namespace HrvEdge.Core.Conditioning;

/// <summary>
/// Three taps with a gain of 1 at 0 Hz and of 0 at one frequency, a sample late. Unlike a narrow notch it does not
/// ring, and it bears a drifting mains frequency. Input within ±2^28; the weight is Q12.
/// </summary>
internal struct MainsNull
{
    private const int WeightBits = 12;

    private readonly long _weight;
    private int _previous;
    private int _rise;

    public MainsNull(int mainsHertz, SampleRate input, int workingHertz)
    {
        // Sampled below twice its frequency, the hum appears mirrored.
        double mirrored = (input.Millihertz / 1000.0) - mainsHertz;
        double hertz = mirrored < mainsHertz && mirrored >= 35 ? mirrored : mainsHertz;
        double cos = DesignMath.Cos(2 * DesignMath.Pi * hertz / workingHertz);
        _weight = DesignMath.Round((1 << WeightBits) / (2 - (2 * cos)));
    }

    public int Push(int sample)
    {
        int rise = sample - _previous;
        int output = _previous + (int)(((rise - _rise) * _weight) >> WeightBits);
        _rise = rise;
        _previous = sample;
        return output;
    }

    public void Reset() => _previous = _rise = 0;
}
