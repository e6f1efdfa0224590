namespace HrvEdge.Testing;

/// <summary>Finds the public recordings, which are not part of the repository.</summary>
public static class TestData
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>A file or folder of the recordings, such as <c>mitdb/100.hea</c>.</summary>
    public static string PathOf(string relativePath)
    {
        string root = Environment.GetEnvironmentVariable("HRVEDGE_DATA")
            ?? Path.Combine(RepositoryRoot, "..", "shared", "data");
        string path = Path.GetFullPath(Path.Combine(root, relativePath));
        Prerequisite.Require(Path.Exists(path), $"Needs the recording {relativePath}: set HRVEDGE_DATA to its folder.");
        return path;
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "HrvEdge.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
