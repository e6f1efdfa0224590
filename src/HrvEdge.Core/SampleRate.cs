using System;

namespace HrvEdge.Core;

/// <summary>A sampling rate, and the one place where sample counts and times are converted.</summary>
public readonly struct SampleRate
{
    private const long MicrosecondsPerKilosecond = 1_000_000_000;

    private SampleRate(int millihertz) => Millihertz = millihertz;

    public int Millihertz { get; }

    public static SampleRate FromHertz(int hertz) => FromMillihertz(checked(hertz * 1000));

    public static SampleRate FromMillihertz(int millihertz) =>
        millihertz > 0 ? new SampleRate(millihertz) : throw new ArgumentOutOfRangeException(nameof(millihertz));

    /// <summary>The time of a sample, rounded down. Split in two so that years of samples cannot overflow.</summary>
    public long TimeUs(long sampleIndex) =>
        sampleIndex <= int.MaxValue
            ? sampleIndex * MicrosecondsPerKilosecond / Millihertz
            : (sampleIndex / Millihertz * MicrosecondsPerKilosecond)
                + (sampleIndex % Millihertz * MicrosecondsPerKilosecond / Millihertz);

    /// <summary>The nearest whole number of samples in a duration, and at least one.</summary>
    public int SamplesIn(int milliseconds)
    {
        int samples = (int)((((long)milliseconds * Millihertz) + 500_000) / 1_000_000);
        return samples < 1 ? 1 : samples;
    }
}
