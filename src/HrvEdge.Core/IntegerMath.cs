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
        int length = 0;
        for (int step = 32; step > 0; step >>= 1)
        {
            int shift = (int)(-(value >> step) >> 63) & step;
            value >>= shift;
            length += shift;
        }

        return length + (int)value;
    }

    /// <summary>The square root, rounded down; 0 for a negative value.</summary>
    public static long Sqrt(long value)
    {
        if (value <= 0)
        {
            return 0;
        }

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
    }
}
