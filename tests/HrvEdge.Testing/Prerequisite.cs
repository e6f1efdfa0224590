using System.Diagnostics.CodeAnalysis;

namespace HrvEdge.Testing;

/// <summary>Things that a test needs from the machine. Without one it skips with the reason, but in CI it fails.</summary>
public static class Prerequisite
{
    public static void Require([DoesNotReturnIf(false)] bool present, string reason)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipUnless(present, reason);
    }

    /// <summary>The full path of an installed program.</summary>
    public static string Program(string name, string package)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"Needs '{name}', from the package {package}.");
        return path;
    }
}
