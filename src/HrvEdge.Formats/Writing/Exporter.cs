using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Formats.Edf;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Formats.Writing;

/// <summary>The formats that an input can be written in.</summary>
internal static class Exporter
{
    // An extension stands for the first format that has it.
    private static readonly Format[] Formats =
    [
        new("rr", ".txt", TextWriters.Intervals),
        new("beats", ".csv", TextWriters.Beats),
        new("waveform", ".csv", TextWriters.Waveform),
        new("edf", ".edf", WriteFiles: (export, _, files) => EdfWriter.Write(export, files[0])),
        new("wfdb", ".hea", PathsOf: WfdbWriter.PathsOf, WriteFiles: (export, paths, files) =>
            WfdbWriter.Write(export, Path.GetFileNameWithoutExtension(paths[0]), files)),
    ];

    /// <summary>
    /// Writes the input to a path, or text to <paramref name="standardOutput"/> for <c>-</c>. With no format named, the
    /// path's extension chooses. The summary's notes include what the format could not keep.
    /// </summary>
    public static InputSummary Write(
        BeatInput input,
        string path,
        string? name,
        bool overwrite,
        TextWriter standardOutput)
    {
        Format format = Array.Find(Formats, format => name is null
                ? path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase)
                : name.Equals(format.Name, StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException(
                $"{(name is null ? $"The name '{path}' does not say what to write" : $"There is no format '{name}'")}; "
                + $"--format takes {string.Join(", ", Formats.Select(known => known.Name))}.");
        if (path == FileBytes.StandardInput && format.WriteText is null)
        {
            throw new UsageException($"The format {format.Name} is not text, so it needs a file name.");
        }

        string[] paths =
            path == FileBytes.StandardInput
                ? []
                : format.PathsOf?.Invoke(path, input.Waveform is { Data.HasSamples: true }) ?? [path];
        if (Array.Find(paths, input.File.IsReadFrom) is { } source)
        {
            throw new UsageException($"'{source}' is being read, so it cannot be replaced; choose another name.");
        }

        using var files = new OutputFiles(paths, overwrite);
        var export = new Export(input);
        format.WriteFiles?.Invoke(export, paths, files);
        if (format.WriteText is { } writeText)
        {
            using StreamWriter? file = paths is []
                ? null
                : new StreamWriter(files[0], new UTF8Encoding(false), leaveOpen: true);
            writeText(export, file ?? standardOutput);
        }
        else
        {
            export.NoteIfRateVaries();
        }

        files.Commit();
        return export.Summary with { Notes = [.. export.Summary.Notes, .. export.Notes] };
    }

    private sealed record Format(
        string Name,
        string Extension,
        Action<Export, TextWriter>? WriteText = null,
        Action<Export, string[], OutputFiles>? WriteFiles = null,
        Func<string, bool, string[]>? PathsOf = null);
}
