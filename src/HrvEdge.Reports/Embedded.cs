namespace HrvEdge.Reports;

/// <summary>The files that are built into this assembly.</summary>
internal static class Embedded
{
    public static byte[] Read(string name)
    {
        using Stream stream = typeof(Embedded).Assembly.GetManifestResourceStream(name)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
