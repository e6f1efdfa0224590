#if INTRINSICS
using System;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Filters;

/// <summary>
/// Loops over arrays. On .NET each goes four values at a time and leaves the rest to its plain loop, which alone runs
/// on a microcontroller. The results are exact, and so the same either way.
/// </summary>
internal static class Lanes
{
    /// <summary>The lowest and highest of the first values, of which there is at least one.</summary>
    public static void Range(int[] values, int count, out int low, out int high)
    {
        int i = 1;
        low = high = values[0];
#if INTRINSICS
        if (count >= 4)
        {
            ReadOnlySpan<int> all = values.AsSpan(0, count);
            Vector128<int> lows = Vector128.Create(all[^4..]), highs = lows;
            foreach (Vector128<int> four in MemoryMarshal.Cast<int, Vector128<int>>(all))
            {
                lows = Vector128.Min(lows, four);
                highs = Vector128.Max(highs, four);
            }

            lows = Vector128.Min(lows, Vector128.Shuffle(lows, Vector128.Create(2, 3, 0, 1)));
            highs = Vector128.Max(highs, Vector128.Shuffle(highs, Vector128.Create(2, 3, 0, 1)));
            low = Vector128.Min(lows, Vector128.Shuffle(lows, Vector128.Create(1, 0, 3, 2))).ToScalar();
            high = Vector128.Max(highs, Vector128.Shuffle(highs, Vector128.Create(1, 0, 3, 2))).ToScalar();
            i = count;
        }
#endif
        for (; i < count; i++)
        {
            low = Min(low, values[i]);
            high = Max(high, values[i]);
        }
    }

    /// <summary>Replaces the first values by their distance from an origin, cut off at ±limit.</summary>
    public static void Centre(int[] values, int count, int origin, int limit)
    {
        int low = (int)Max((long)origin - limit, int.MinValue);
        int high = (int)Min((long)origin + limit, int.MaxValue);
        int i = 0;
#if INTRINSICS
        Vector128<int> lows = Vector128.Create(low), highs = Vector128.Create(high), origins = Vector128.Create(origin);
        foreach (ref Vector128<int> four in MemoryMarshal.Cast<int, Vector128<int>>(values.AsSpan(0, count)))
        {
            four = Vector128.Min(Vector128.Max(four, lows), highs) - origins;
        }

        i = count & ~3;
#endif
        for (; i < count; i++)
        {
            values[i] = Clamp(values[i], low, high) - origin;
        }
    }

    /// <summary>Fills in the dot product of the weights with the values from each index on.</summary>
    public static void Correlate(int[] weights, int[] values, long[] products)
    {
        for (int lag = 0; lag < products.Length; lag++)
        {
            long product = 0;
            int i = 0;
#if INTRINSICS
            ReadOnlySpan<Vector128<int>> left = MemoryMarshal.Cast<int, Vector128<int>>(weights.AsSpan());
            ref int right = ref MemoryMarshal.GetReference(values.AsSpan(lag, weights.Length));
            Vector128<long> sums = Vector128<long>.Zero;
            foreach (Vector128<int> four in left)
            {
                sums += Fours.WideProducts(four, Vector128.LoadUnsafe(ref right, (nuint)i));
                i += 4;
            }

            product = Vector128.Sum(sums);
#endif
            for (; i < weights.Length; i++)
            {
                product += (long)weights[i] * values[lag + i];
            }

            products[lag] = product;
        }
    }

    /// <summary>The sum of the first values, each cut off at a limit. No value is negative.</summary>
    public static long SumUpTo(int[] values, int count, int limit)
    {
        long sum = 0;
        int i = 0;
#if INTRINSICS
        Vector128<int> limits = Vector128.Create(limit);
        Vector128<long> sums = Vector128<long>.Zero;
        foreach (Vector128<int> four in MemoryMarshal.Cast<int, Vector128<int>>(values.AsSpan(0, count)))
        {
            Vector128<long> pairs = Vector128.Min(four, limits).AsInt64();
            sums += (pairs >>> 32) + (pairs & Vector128.Create((long)uint.MaxValue));
        }

        sum = Vector128.Sum(sums);
        i = count & ~3;
#endif
        for (; i < count; i++)
        {
            int over = values[i] - limit;
            sum += limit + (over & (over >> 31));
        }

        return sum;
    }
}
