using System.Runtime.InteropServices;
using HrvEdge.Analysis;

namespace HrvEdge.Formats.Writing;

/// <summary>
/// Files that appear whole or not at all. Each is written under another name beside its place, and takes its own on
/// <see cref="Commit"/>. A fault, Ctrl+C or SIGTERM before that leaves nothing behind.
/// </summary>
internal sealed class OutputFiles : IDisposable
{
    private readonly (string Path, FileStream Part)[] _files;
    private readonly PosixSignalRegistration[] _signals;
    private readonly bool _overwrite;

    public OutputFiles(string[] paths, bool overwrite)
    {
        _overwrite = overwrite;
        Array.ForEach(paths, Check);
        _files = Array.ConvertAll(paths, path => (path, OpenPart(path)));
        _signals = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM], signal =>
            PosixSignalRegistration.Create(signal, _ => DeleteParts()));
    }

    /// <summary>The stream of the file at that place in the list. It stays this object's to close.</summary>
    public Stream this[int file] => _files[file].Part;

    public void Commit()
    {
        Array.ForEach(_files, file => file.Part.Flush(flushToDisk: true));
        foreach ((string path, FileStream part) in _files)
        {
            part.Dispose();
            File.Move(part.Name, path, _overwrite);
        }
    }

    public void Dispose()
    {
        DeleteParts();
        Array.ForEach(_signals, signal => signal.Dispose());
        Array.ForEach(_files, file => file.Part.Dispose());
    }

    private static FileStream OpenPart(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        try
        {
            return new FileStream(
                Path.Combine(folder, $".hrvedge-{Path.GetRandomFileName()}.part"),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.Delete,
                1 << 16);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(folder) ? "is read-only or full" : "does not exist";
            throw new HrvEdgeException($"'{path}' cannot be written: its folder {cause}.", fault);
        }
    }

    private void Check(string path)
    {
        // Renaming a file onto a device would replace the device.
        if (Directory.Exists(path)
            || Path.GetFileName(path) is ""
            || Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
        {
            throw new UsageException($"'{path}' is a folder or a device; name a file to write.");
        }

        if (!_overwrite && File.Exists(path))
        {
            throw new HrvEdgeException($"'{path}' exists already; choose another name, or give --force to replace it.");
        }
    }

    private void DeleteParts() => Array.ForEach(_files, file => File.Delete(file.Part.Name));
}
