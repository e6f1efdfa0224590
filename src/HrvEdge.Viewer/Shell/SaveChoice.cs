using HrvEdge.Formats.Writing;
using HrvEdge.Reports;
using HrvEdge.Reports.Charts;

namespace HrvEdge.Viewer.Shell;

/// <summary>Writes a file, on another thread.</summary>
internal delegate void FileWriter(string path, bool overwrite, Job job);

/// <summary>Something that can be saved.</summary>
/// <param name="Title">As the menu lists it.</param>
/// <param name="Name">The end of the suggested file name.</param>
/// <param name="Write">Saves it as it was when this choice was made.</param>
/// <param name="Kinds">The first is the usual one.</param>
internal sealed record SaveChoice(string Title, string Name, FileWriter Write, params FileKind[] Kinds)
{
    public static FileKind Csv { get; } = new("CSV", ".csv");

    public static FileWriter Text(Action<TextWriter, Job> write) => (path, overwrite, job) =>
    {
        using var files = new OutputFiles([path], overwrite);
        using (var output = new StreamWriter(files[0], leaveOpen: true) { NewLine = "\n" })
        {
            write(output, job);
        }

        job.Report(1);
        files.Commit();
    };

    public static SaveChoice Of(Figure figure, int width, int height) => new(
        figure.Title,
        string.Join('-', string.Concat(figure.Title.Select(c => char.IsLetterOrDigit(c) ? c : ' '))
            .ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        (path, overwrite, _) => FigureFile.Write(figure, width, height, path, overwrite),
        new FileKind("PNG", ".png"),
        new FileKind("SVG", ".svg"));
}
