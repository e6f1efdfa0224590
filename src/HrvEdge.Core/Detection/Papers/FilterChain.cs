using HrvEdge.Core.Filters;

namespace HrvEdge.Core.Detection.Papers;

/// <summary>Second-order sections in a row, with the newest of their output.</summary>
internal sealed class FilterChain(SampleHistory output, params Biquad[] sections)
{
    public SampleHistory Output => output;

    /// <summary>The last output less the one before it.</summary>
    public int Slope => output[output.Count - 1] - output[output.Count - 2];

    public int Push(int sample)
    {
        foreach (Biquad section in sections)
        {
            sample = section.Push(sample);
        }

        output.Push(sample);
        return sample;
    }

    public void Reset()
    {
        output.Reset();
        foreach (Biquad section in sections)
        {
            section.Reset();
        }
    }
}
