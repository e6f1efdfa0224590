namespace HrvEdge.Core.Filters;

/// <summary>
/// Converts any sample rate to a fixed one: a second-order low-pass, then linear interpolation. Output 0 falls on
/// input 0, and the phase is an exact fraction, so the two time axes never drift apart. Input within ±2^30.
/// </summary>
internal sealed class Resampler
{
    private const int ReciprocalBits = 40;
    private const int WeightBits = 16;

    private readonly Biquad _lowPass;
    private readonly int _inputStep;
    private readonly int _outputStep;
    private readonly long _inputStepReciprocal;

    // From the previous input to the next output, where one input period is _inputStep.
    private int _ahead;
    private int _previous;

    public Resampler(SampleRate input, SampleRate output, double cornerHertz)
    {
        _lowPass = Biquad.LowPass(input, cornerHertz);
        _inputStep = output.Millihertz;
        _outputStep = input.Millihertz;
        _inputStepReciprocal = (1L << ReciprocalBits) / _inputStep;
        _ahead = _inputStep;

        double halfAngle = DesignMath.Pi * cornerHertz * 1000 / input.Millihertz;
        double delaySamples = Biquad.Butterworth * DesignMath.Cos(halfAngle) / DesignMath.Sin(halfAngle);
        DelayUs = (int)DesignMath.Round(delaySamples * 1e9 / input.Millihertz);
    }

    /// <summary>How late the low-pass makes its pass band.</summary>
    public int DelayUs { get; }

    public int MostOutputs(int inputs) => (int)((long)inputs * _inputStep / _outputStep) + 2;

    /// <summary>Converts samples, each first shifted left by <paramref name="shift"/>, and gives the output's length.</summary>
    public int Convert(int[] samples, int count, int shift, int[] output)
    {
        int written = 0;
        int ahead = _ahead;
        int previous = _previous;
        for (int i = 0; i < count; i++)
        {
            int current = _lowPass.Push(samples[i] << shift);
            for (; ahead <= _inputStep; ahead += _outputStep)
            {
                long weight = (ahead * _inputStepReciprocal) >> (ReciprocalBits - WeightBits);
                output[written++] = previous + (int)(((current - previous) * weight) >> WeightBits);
            }

            ahead -= _inputStep;
            previous = current;
        }

        _ahead = ahead;
        _previous = previous;
        return written;
    }

    public void Reset()
    {
        _lowPass.Reset();
        _ahead = _inputStep;
        _previous = 0;
    }
}
