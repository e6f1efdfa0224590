using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Shapes;

/// <summary>The running average of one kind of beat, with no offset and scaled to a fixed length as a vector.</summary>
internal sealed class Template
{
    public const int Half = 12;
    public const int Length = (2 * Half) + 1;
    public const int NormBits = 14;

    public int[] Values { get; } = new int[Length];

    /// <summary>Changes whenever the slot starts on a new kind of beat; 0 while it is empty.</summary>
    public int Id { get; set; }

    /// <summary>The typical envelope peak of its beats, by <see cref="Log2"/>.</summary>
    public int Height { get; set; }

    /// <summary>How many recent beats it matched, in 256ths, fading with every beat.</summary>
    public int Weight { get; set; }

    /// <summary>Like <see cref="Weight"/>, but counting only beats that were not early.</summary>
    public int OnTimeWeight { get; set; }

    /// <summary>The typical shortfall of its beats' correlation from 1, in 1024ths.</summary>
    public int Misfit { get; set; }

    /// <summary>How many beats the average holds, up to its memory.</summary>
    public int Beats { get; set; }

    public bool PointsDown => Values[Half] < 0;

    /// <summary>
    /// Moves the average a share of 1 / <paramref name="divisor"/> towards a beat, which it overwrites.
    /// </summary>
    public void Blend(int[] beat, int divisor)
    {
        Normalise(beat);
        for (int i = 0; i < Length; i++)
        {
            Values[i] = (Values[i] * (divisor - 1)) + beat[i];
        }

        Normalise(Values);
    }

    /// <summary>Pearson's correlation with a beat, which it overwrites, in 1024ths.</summary>
    public int Correlate(int[] beat)
    {
        Normalise(beat);
        int product = 0;
        for (int i = 0; i < Length; i++)
        {
            product += beat[i] * Values[i];
        }

        return product >> ((2 * NormBits) - 10);
    }

    private static void Normalise(int[] values)
    {
        long sum = 0, squares = 0;
        foreach (long value in values)
        {
            sum += value;
            squares += value * value;
        }

        long mean = sum / Length;
        long energy = squares - (mean * ((2 * sum) - (mean * Length)));
        long scale = (1L << (NormBits + 32)) / Max(1, Sqrt(energy));
        long offset = (1L << 31) - (mean * scale);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (int)(((values[i] * scale) + offset) >> 32);
        }
    }
}
