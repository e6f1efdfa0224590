using HrvEdge.Devices;
using HrvEdge.Devices.Gpio;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Cli.Doctor;

/// <summary>What the checks ask of the operating system. A test gives it a folder in place of the root.</summary>
internal sealed record Machine
{
    public string Root { get; init; } = "/";

    /// <summary>Whether this user may read and write a path.</summary>
    public Func<string, bool> MayUse { get; init; } = path => OperatingSystem.IsWindows() || DeviceFiles.MayUse(path);

    /// <summary>Opens GPIO for a moment, and says with which driver.</summary>
    public Func<string> TryGpio { get; init; } = () =>
    {
        GpioDrivers.Open(out string description).Dispose();
        return description;
    };

    /// <summary>Opens the embedded broker's port for a moment.</summary>
    public Action<EmbeddedBroker> TryPort { get; init; } = broker => broker.TryPort();

    public Func<bool?> IsClockSynchronised { get; init; } = SystemClock.IsSynchronised;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>A symbolic link counts, wherever it points.</summary>
    public bool Has(string path) => Path.Exists(Local(path));

    /// <summary>Empty if the file cannot be read.</summary>
    public string Read(string path)
    {
        try
        {
            return File.ReadAllText(Local(path)).Trim().TrimEnd('\0');
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    public string[] List(string folder, string pattern) => Directory.Exists(Local(folder))
        ? [.. Directory.EnumerateFileSystemEntries(Local(folder), pattern, new EnumerationOptions())
            .Select(entry => $"{folder}/{Path.GetFileName(entry)}").Order(StringComparer.Ordinal)]
        : [];

    /// <summary>The last part of a symbolic link's target, or else of the path itself.</summary>
    public string TargetName(string path) => Path.GetFileName(new FileInfo(Local(path)).LinkTarget ?? path);

    private string Local(string path) => Root == "/" ? path : Path.Join(Root, path);
}
