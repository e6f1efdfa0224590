using HrvEdge.Formats.Edits;
using HrvEdge.Recording.Format;

namespace HrvEdge.Recording;

/// <summary>The folder of recordings: where it is, who may read it, and which process may write to it.</summary>
internal static class DataFolder
{
    private const string LockName = ".lock";
    private const string UnfinishedName = ".hrvedge-new";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>Each device id has a folder of its own in here, unless the user names another.</summary>
    public static string DefaultRoot => Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "hrvedge");

    public static string[] Recordings(string folder) =>
        Directory.Exists(folder) ? Directory.GetFiles(folder, $"*{Schema.Extension}") : [];

    /// <summary>Of the disk that holds the folder, or would hold it.</summary>
    public static long FreeBytes(string folder)
    {
        var nearest = new DirectoryInfo(folder);
        while (!nearest.Exists && nearest.Parent is { } parent)
        {
            nearest = parent;
        }

        return new DriveInfo(nearest.FullName).AvailableFreeSpace;
    }

    /// <summary>A recording's file, and those that SQLite may keep beside it.</summary>
    public static string[] PartsOf(string path) => [path, $"{path}-wal", $"{path}-shm", $"{path}-journal"];

    public static long BytesOf(string path) => PartsOf(path).Sum(Length);

    public static long Length(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    public static long BytesIn(string folder) => Directory.Exists(folder)
        ? new DirectoryInfo(folder).EnumerateFiles($"*{Schema.Extension}*").Sum(file => file.Length)
        : 0;

    /// <summary>Makes the folder and locks it, or gives null if another process has. Any exit frees the lock.</summary>
    public static FileStream? TryLock(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
        }
        else
        {
            Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
        }

        return TryOpen(Path.Combine(folder, LockName), FileMode.OpenOrCreate, FileAccess.Write);
    }

    public static bool HasBeenUsed(string folder) => File.Exists(Path.Combine(folder, LockName));

    public static bool IsInUse(string folder)
    {
        if (!HasBeenUsed(folder))
        {
            return false;
        }

        using FileStream? free = TryOpen(Path.Combine(folder, LockName), FileMode.Open, FileAccess.Read);
        return free is null;
    }

    /// <summary>The file appears whole or not at all. SQLite gives its log the same permissions.</summary>
    public static void CreateRecording(string path, RecordingHeader header)
    {
        string unfinished = Path.Combine(Path.GetDirectoryName(path)!, UnfinishedName);
        Delete(unfinished);
        Delete(path);
        TryOpen(unfinished, FileMode.CreateNew, FileAccess.Write)?.Dispose();
        using (Database database = Database.Create(unfinished, path))
        {
            database.InTransaction(() => header.Write(database));
        }

        File.Move(unfinished, path);
    }

    /// <summary>Deletes a recording with its log and its beat edits.</summary>
    public static void Delete(string path) => Array.ForEach([.. PartsOf(path), path + EditFile.Suffix], File.Delete);

    private static FileStream? TryOpen(string path, FileMode mode, FileAccess access)
    {
        var options = new FileStreamOptions { Mode = mode, Access = access, Share = FileShare.None, BufferSize = 0 };
        if (!OperatingSystem.IsWindows() && mode != FileMode.Open)
        {
            options.UnixCreateMode = OwnerOnly;
        }

        try
        {
            return new FileStream(path, options);
        }
        catch (IOException fault) when (fault.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and macOS, or a sharing violation on Windows.
            return null;
        }
    }
}
