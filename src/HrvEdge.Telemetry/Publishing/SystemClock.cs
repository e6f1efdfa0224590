using System.Runtime.InteropServices;

namespace HrvEdge.Telemetry.Publishing;

internal static class SystemClock
{
    // The kernel's bound on the clock's error starts at this, and grows back to it within nine hours of no time server.
    private const long UnknownErrorUs = 16_000_000;

    /// <summary>Whether a time server has set the clock lately, as timedatectl tells it; null if unknown.</summary>
    public static bool? IsSynchronised()
    {
        // struct timex, in words of a C long. With its first field zero, the call only reads.
        nint[] timex = new nint[64];
        return OperatingSystem.IsLinux() && adjtimex(timex) >= 0 ? timex[3] < UnknownErrorUs : null;
    }

    [DllImport("libc")]
    private static extern int adjtimex([In, Out] nint[] timex);
}
