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

    // From one output to the next: whole inputs, and the rest, where one input period is _inputStep.
    private readonly int _stride;
    private readonly int _strideRest;
    private readonly int[] _filtered;

    // The input on or after the next output, and how far that output lies past the input before.
    private int _next;
    private int _ahead;
    private int _previous;

    public Resampler(SampleRate input, SampleRate output, double cornerHertz, int longestBlock)
    {
        _lowPass = Biquad.LowPass(input, cornerHertz);
        _inputStep = output.Millihertz;
        _outputStep = input.Millihertz;
        _inputStepReciprocal = (1L << ReciprocalBits) / _inputStep;
        _stride = _outputStep / _inputStep;
        _strideRest = _outputStep % _inputStep;
        _filtered = new int[longestBlock];
        _ahead = _inputStep;

        double halfAngle = DesignMath.Pi * cornerHertz * 1000 / input.Millihertz;
        double delaySamples = Biquad.Butterworth * DesignMath.Cos(halfAngle) / DesignMath.Sin(halfAngle);
        DelayUs = (int)DesignMath.Round(delaySamples * 1e9 / input.Millihertz);
    }

    /// <summary>How late the low-pass makes its pass band.</summary>
    public int DelayUs { get; }

    public int MostOutputs(int inputs) => (int)((long)inputs * _inputStep / _outputStep) + 2;

    /// <summary>
    /// Converts samples, each first shifted left by <paramref name="shift"/>, and gives the output's length. There may
    /// be as many as the longest block.
    /// </summary>
    public int Convert(int[] samples, int count, int shift, int[] output)
    {
        int[] filtered = _filtered;
        _lowPass.Filter(samples, count, shift, filtered);

        // The next output lies between inputs next - 1 and next.
        int written = 0, next = _next, ahead = _ahead, inputStep = _inputStep;
        while (next < count)
        {
            int previous = next == 0 ? _previous : filtered[next - 1];
            long weight = (ahead * _inputStepReciprocal) >> (ReciprocalBits - WeightBits);
            output[written++] = previous + (int)(((filtered[next] - previous) * weight) >> WeightBits);

            ahead += _strideRest;
            next += _stride;
            if (ahead > inputStep)
            {
                ahead -= inputStep;
                next++;
            }
        }

        _previous = count > 0 ? filtered[count - 1] : _previous;
        _next = next - count;
        _ahead = ahead;
        return written;
    }

    public void Reset()
    {
        _lowPass.Reset();
        _ahead = _inputStep;
        _next = _previous = 0;
    }
}
