using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Recording;

/// <summary>Where the recordings are, and how much room they may take.</summary>
internal sealed record StoreOptions
{
    public const long LeastMaxBytes = 10_000_000;

    private static readonly (string Suffix, double Bytes)[] Units =
        [("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3)];

    /// <summary>Null for the device's own folder in the default place.</summary>
    public string? Folder { get; init; }

    public long MaxBytes { get; init; } = long.MaxValue;

    public long MinFreeBytes { get; init; } = 200_000_000;

    /// <summary>Of the messages that wait in memory while the disk takes nothing.</summary>
    public long MostHeldBytes { get; init; } = 32_000_000;

    /// <summary>Gives the free space on a folder's disk.</summary>
    public Func<string, long> FreeBytes { get; init; } = DataFolder.FreeBytes;

    public string FolderFor(DeviceId device) =>
        Path.GetFullPath(Folder ?? Path.Combine(DataFolder.DefaultRoot, $"{device}"));

    /// <summary>Reads a size such as 500MB or 1.5G; <paramref name="option"/> names it in the error.</summary>
    public static long ParseSize(string text, string option, long least = 0)
    {
        string given = text.Trim().TrimEnd('B', 'b');
        double unit = Array.Find(Units, u => given.EndsWith(u.Suffix[..1], StringComparison.OrdinalIgnoreCase)).Bytes;
        return double.TryParse(
                unit > 0 ? given[..^1] : given, NumberStyles.Float, CultureInfo.InvariantCulture, out double n)
            && (unit > 0 || n == 0) && n * unit >= least && n * unit < 1e18
                ? (long)(n * unit)
                : throw new UsageException($"{option} takes a size{(least > 0 ? $" of {Size(least)} or more" : "")} "
                    + $"with its unit, such as 500MB or 8GB, not '{text}'.");
    }

    public static string Size(long bytes)
    {
        (string suffix, double unit) = Units.FirstOrDefault(unit => bytes >= 0.9995 * unit.Bytes, Units[^1]);
        return string.Create(CultureInfo.InvariantCulture, $"{bytes / unit:G3} {suffix}");
    }
}
