namespace HrvEdge.Core;

/// <summary>What Core needs of System.Math, which nanoFramework's CoreLibrary lacks.</summary>
internal static class IntegerMath
{
    public static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);

    public static long Abs(long value) => (value ^ (value >> 63)) - (value >> 63);

    public static int Min(int a, int b) => a < b ? a : b;

    public static long Min(long a, long b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    public static long Max(long a, long b) => a > b ? a : b;

    public static int Clamp(int value, int low, int high) => value < low ? low : value > high ? high : value;

    public static long Clamp(long value, long low, long high) => value < low ? low : value > high ? high : value;

    /// <summary>The number of binary digits of a value that is not negative; 0 for 0.</summary>
    public static int BitLength(long value)
    {
#if INTRINSICS
        return 64 - System.Numerics.BitOperations.LeadingZeroCount((ulong)value);
#else
        int length = 0;
        for (int step = 32; step > 0; step >>= 1)
        {
            int shift = (int)(-(value >> step) >> 63) & step;
            value >>= shift;
            length += shift;
        }

        return length + (int)value;
#endif
    }

    /// <summary>The base-2 logarithm in 256ths of an octave, good to five of them; 0 for values under 1.</summary>
#if INTRINSICS
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
#endif
    public static int Log2(long value)
    {
        if (value <= 1)
        {
            return 0;
        }

        int octaves = BitLength(value) - 1;
        int fraction = (int)((value << (62 - octaves)) >> 54) & 255;
        return (octaves << 8) + fraction + ((fraction * (256 - fraction) * 89) >> 16);
    }

    /// <summary>A value whose <see cref="Log2"/> is a little less than this; 0 if that is under an octave.</summary>
    public static long UnderLog2(int logarithm)
    {
        // Log2 lies at most this far above its straight line from one octave to the next.
        int line = logarithm - 23;
        return line < 256 ? 0 : ((256L + (line & 255)) << (line >> 8)) >> 8;
    }

    /// <summary>Where the parabola through three values peaks, in 256ths of a step from the middle one.</summary>
    public static int PeakOffset(long before, long middle, long after)
    {
        long curvature = (2 * middle) - before - after;
        return curvature <= 0 ? 0 : (int)Clamp((after - before) * 128 / curvature, -256, 256);
    }

    /// <summary>The square root, rounded down; 0 for a negative value.</summary>
    public static long Sqrt(long value)
    {
        if (value <= 0)
        {
            return 0;
        }

#if INTRINSICS
        // A double is too short for the largest values, and then its root can be one too high.
        long near = (long)System.Math.Sqrt(value);
        return (ulong)(near * near) > (ulong)value ? near - 1 : near;
#else
        // Newton's method falls steadily from any start above the root.
        int half = (BitLength(value) + 1) >> 1;
        long root = ((1L << half) + (value >> half)) >> 1;
        while (true)
        {
            long next = (root + (value / root)) >> 1;
            if (next >= root)
            {
                return root;
            }

            root = next;
        }
#endif
    }
}
