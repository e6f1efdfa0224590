using System.Text.Json;
using System.Text.Json.Serialization;
using HrvEdge.Analysis;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Viewer.Shell;

/// <summary>What is remembered between runs. A password never is.</summary>
internal sealed record Preferences(
    bool? Dark = null,
    string? Broker = null,
    string? User = null,
    string? CaFile = null,
    string? CertFile = null,
    string? KeyFile = null,
    string[]? Recent = null);

/// <summary>Preferences are a convenience, so a file that cannot be read or written is done without.</summary>
internal sealed class PreferenceFile(string path)
{
    public static string UsualPath => Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "hrvedge",
        "viewer.json");

    public Preferences Current { get; private set; } = Read(path);

    public void Change(Func<Preferences, Preferences> change)
    {
        Current = change(Current);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var files = new OutputFiles([path], overwrite: true);
            JsonSerializer.Serialize(files[0], Current, PreferenceJson.Default.Preferences);
            files.Commit();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or HrvEdgeException)
        {
        }
    }

    private static Preferences Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllText(path), PreferenceJson.Default.Preferences) ?? new();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or JsonException)
        {
            return new();
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true)]
[JsonSerializable(typeof(Preferences))]
internal sealed partial class PreferenceJson : JsonSerializerContext;
