using System.Text;
using HrvEdge.Analysis;

namespace HrvEdge.Telemetry.Links;

/// <summary>Reads a settings, password or certificate file, and refuses one that is too long to be that.</summary>
internal static class SmallFile
{
    private const int MostChars = 1_000_000;

    public static string Read(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            var text = new StringBuilder();
            char[] block = new char[4096];
            while (text.Length <= MostChars && reader.Read(block) is > 0 and int count)
            {
                text.Append(block, 0, count);
            }

            return text.Length <= MostChars
                ? text.ToString()
                : throw new HrvEdgeException($"'{path}' is over 1 MB, which is too long; check the path.");
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new HrvEdgeException($"There is no file '{path}'; check the path.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new HrvEdgeException(
                $"'{path}' cannot be read; it must be a file that {Environment.UserName} may read.");
        }
    }
}
