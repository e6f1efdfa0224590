#if INTRINSICS
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
#endif

namespace HrvEdge.Core.Filters;

/// <summary>
/// An array that any index wraps around in. As a value, it stays in registers for the length of a loop.
/// </summary>
internal readonly struct Ring(int leastLength)
{
    public readonly int[] Values = new int[1 << IntegerMath.BitLength(leastLength - 1)];
    public readonly int Mask = (1 << IntegerMath.BitLength(leastLength - 1)) - 1;

#if INTRINSICS
    // The mask is the bounds check.
    public int this[int index]
    {
        get => Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Values), (uint)(index & Mask));
        set => Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Values), (uint)(index & Mask)) = value;
    }
#else
    public int this[int index]
    {
        get => Values[index & Mask];
        set => Values[index & Mask] = value;
    }
#endif
}
