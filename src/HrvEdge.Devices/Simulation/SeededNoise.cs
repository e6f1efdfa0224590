namespace HrvEdge.Devices.Simulation;

/// <summary>Random numbers addressed by index, so that any stretch can be made without those before it.</summary>
internal readonly struct SeededNoise(int seed, int stream)
{
    private readonly ulong _key = Mix(((ulong)seed << 32) | (uint)stream);

    /// <summary>Above 0 and below 1.</summary>
    public double Uniform(long index) => ((Mix(_key + (ulong)index) >> 12) + 0.5) / (1L << 52);

    /// <summary>With a standard deviation of 1, by the Box-Muller transform.</summary>
    public double Gaussian(long index) =>
        Math.Sqrt(-2 * Math.Log(Uniform(2 * index))) * Math.Cos(Math.Tau * Uniform((2 * index) + 1));

    // SplitMix64's output function.
    private static ulong Mix(ulong value)
    {
        value *= 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
