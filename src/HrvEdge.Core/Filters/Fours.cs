#if INTRINSICS
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace HrvEdge.Core.Filters;

/// <summary>Steps on four consecutive samples, which SSE4 and NEON both do in a few instructions.</summary>
internal static class Fours
{
    /// <summary>Whether the samples from first up to end lie in one piece of the ring's array.</summary>
    public static bool IsUnbroken(this Ring ring, int first, int end) =>
        (first & ring.Mask) + (end - first) <= ring.Mask;

    /// <summary>The four samples from an index on, which must be <see cref="IsUnbroken"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector128<int> Four(this Ring ring, int index) => ref Unsafe.As<int, Vector128<int>>(
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(ring.Values), (uint)(index & ring.Mask)));

    /// <summary>Adds the steps to a sum one by one, and gives its value after each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Accumulate(Vector128<int> steps, ref int sum)
    {
        steps += (steps.AsInt64() << 32).AsInt32();
        steps += Vector128.Shuffle(steps, Vector128.Create(4, 4, 1, 1)) + Vector128.Create(sum);
        sum = steps[3];
        return steps;
    }

    /// <summary>The four products, summed into two lanes. There is no portable widening multiplication.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<long> WideProducts(Vector128<int> a, Vector128<int> b) =>
        Sse41.IsSupported
            ? Sse41.Multiply(a, b) + Sse41.Multiply((a.AsInt64() >>> 32).AsInt32(), (b.AsInt64() >>> 32).AsInt32())
        : AdvSimd.IsSupported
            ? AdvSimd.MultiplyWideningLower(a.GetLower(), b.GetLower()) + AdvSimd.MultiplyWideningUpper(a, b)
        : (Vector128.WidenLower(a) * Vector128.WidenLower(b)) + (Vector128.WidenUpper(a) * Vector128.WidenUpper(b));
}
#endif
