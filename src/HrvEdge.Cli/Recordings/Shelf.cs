using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Recording;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Reading;

namespace HrvEdge.Cli.Recordings;

/// <summary>The recordings in a folder, by default the usual one, or in the folders of the devices below it.</summary>
internal sealed class Shelf(string? folder)
{
    private readonly string _root = string.IsNullOrEmpty(folder) ? DataFolder.DefaultRoot
        : Directory.Exists(folder) ? folder
        : throw new HrvEdgeException($"There is no folder '{folder}'; check --data-dir.");

    public string[] Paths => [.. Folders.SelectMany(DataFolder.Recordings).Order(StringComparer.Ordinal)];

    public string NoneNote => $"There are no recordings in {_root}; --data-dir names another folder.";

    private IEnumerable<string> Folders => Directory.Exists(_root)
        ? Directory.GetDirectories(_root).Where(DataFolder.HasBeenUsed).Prepend(_root)
        : [_root];

    public static bool IsNamedAsRecording(string path) => path.EndsWith(Schema.Extension, StringComparison.Ordinal);

    /// <summary>A run folds in the log of every recording in its folder but the one that it is making.</summary>
    public static bool IsBeingWritten(RecordingSummary recording) =>
        !recording.Header.IsStopped && recording.HasLog
        && DataFolder.IsInUse(Path.GetDirectoryName(Path.GetFullPath(recording.Path))!);

    public string Find(string name) => File.Exists(name)
        ? name
        : Array.FindAll(Paths, path => name != "" && Path.GetFileNameWithoutExtension(path).Contains(name)) switch
        {
            [string only] => only,
            [] => throw new HrvEdgeException(
                $"There is no recording '{Printable.Of(name)}' in {_root}; 'hrvedge recordings' lists them."),
            var several => throw new UsageException(
                $"'{Printable.Of(name)}' fits {several.Length} recordings; give more of the id."),
        };
}
