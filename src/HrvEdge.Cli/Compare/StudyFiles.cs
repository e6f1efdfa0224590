using HrvEdge.Analysis;
using HrvEdge.Formats;

namespace HrvEdge.Cli.Compare;

/// <summary>The files that the arguments of <c>compare</c> stand for.</summary>
/// <param name="Subject">The arguments' names, fit to show.</param>
/// <param name="Pairs">Each recording's two files. A side is null where a folder has no file of that name.</param>
/// <param name="OnOneClock">Whether both sides come from the same file.</param>
internal sealed record StudyFiles(string Subject, (string? Reference, string? Other)[] Pairs, bool OnOneClock)
{
    private static readonly string[] Documents =
        [".htm", ".html", ".json", ".md", ".pdf", ".png", ".svg", ".hrvedge-shm", ".hrvedge-wal"];

    public static StudyFiles Of(string[] paths)
    {
        string subject = string.Join(" and ", paths.Select(NameOf));
        return paths switch
        {
            [FileBytes.StandardInput] or [FileBytes.StandardInput, FileBytes.StandardInput] =>
                throw new UsageException("Standard input can give only one side; save it as a file."),
            [string folder] when Directory.Exists(folder) =>
                new(subject, [.. RecordingsIn(folder).Select(path => (path, path))], true),
            [string file] => new(subject, [(file, file)], true),
            [string first, string second] => (Directory.Exists(first), Directory.Exists(second)) switch
            {
                (false, false) => new(subject, [(first, second)], false),
                (true, true) => new(subject, ByName(first, second), false),
                _ => throw new UsageException("Give two files or two folders, not one of each."),
            },
            _ => throw new UsageException(
                "Give one or two files; for a study of several recordings, give their folder."),
        };
    }

    public static string NameOf(string path) => path is FileBytes.StandardInput or ""
        ? "standard input"
        : Printable.Of(Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))));

    private static (string?, string?)[] ByName(string references, string others)
    {
        (ILookup<string, string> first, ILookup<string, string> second) = (Stems(references), Stems(others));
        return [.. first.Concat(second).Select(files => files.Key).Distinct().Select(stem =>
            (first[stem].SingleOrDefault(), second[stem].SingleOrDefault()))];

        static ILookup<string, string> Stems(string folder)
        {
            ILookup<string, string> stems =
                RecordingsIn(folder).ToLookup(path => Path.GetFileNameWithoutExtension(path));
            return stems.FirstOrDefault(files => files.Count() > 1) is { } twins
                ? throw new HrvEdgeException(
                    $"Files are paired by name, and '{folder}' has several called '{Printable.Of(twins.Key)}'; "
                    + "keep one of them there.")
                : stems;
        }
    }

    /// <summary>A WFDB header stands for all the files of its name.</summary>
    private static string[] RecordingsIn(string folder)
    {
        string[] files = [.. Directory.EnumerateFiles(folder)
            .Where(path => !Path.GetFileName(path).StartsWith('.'))
            .Where(path => !Documents.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            .Where(path => Path.ChangeExtension(path, ".hea") is var header && (header == path || !File.Exists(header)))
            .Order(StringComparer.Ordinal)];
        return files.Length > 0 ? files : throw new HrvEdgeException($"The folder '{folder}' holds no recordings.");
    }
}
