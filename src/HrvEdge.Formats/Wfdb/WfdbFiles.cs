using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Edits;
using HrvEdge.Formats.Text.Tables;

namespace HrvEdge.Formats.Wfdb;

/// <summary>Opens a WFDB record by its header, its signal file, its annotations or its bare name.</summary>
internal static class WfdbFiles
{
    public static string? HeaderOfRecordName(string path) =>
        !File.Exists(path) && File.Exists(path + ".hea") ? path + ".hea" : null;

    public static InputFile? TryOpen(FileBytes bytes, InputOptions options)
    {
        if (WfdbHeader.TryRead(bytes) is { } header)
        {
            return header is { Signals: [], Segments: [] } || options.Signal == InputSignal.Rr
                ? OpenAnnotationsBeside(bytes, header, options)
                : new WfdbRecord(bytes, header, options);
        }

        // Samples and annotations have no mark of their own, so the header beside them is asked first.
        string beside = Path.ChangeExtension(bytes.Path, ".hea");
        bool isText = LineReader.EncodingOf(bytes.Head) is not null;
        bool isCalledSamples = bytes.Path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase);
        bool hasHeader = File.Exists(beside);
        if (hasHeader
            && (!isText || isCalledSamples)
            && WfdbHeader.Read(beside) is var owner
            && Holds(owner, bytes.Path))
        {
            return new WfdbRecord(bytes, owner, options) { MainPath = beside };
        }

        // The codes of paced beats happen to be those of digits.
        bool mayBeAnnotations =
            !isCalledSamples && (!isText || (hasHeader && WfdbAnnotations.EndsAsAnnotations(bytes)));
        return mayBeAnnotations && WfdbAnnotations.TryRead(bytes, options.RateHz) is { } labels
            ? Beats(bytes, labels, bytes.Path)
            : null;
    }

    private static bool Holds(WfdbHeader header, string path) =>
        Array.Exists(header.Signals, signal => signal.File == Path.GetFileName(path));

    private static BeatFile OpenAnnotationsBeside(FileBytes bytes, WfdbHeader header, InputOptions options)
    {
        string reference = Path.ChangeExtension(bytes.Path, ".atr");
        string pattern = Path.GetFileNameWithoutExtension(bytes.Path) + ".*";
        string[] found = File.Exists(reference) ? [reference] : Array.FindAll(
            Directory.GetFiles(Path.Combine(".", header.Folder), pattern),
            path => !path.EndsWith(".hea", StringComparison.OrdinalIgnoreCase) && !Holds(header, path)
                && !path.EndsWith(EditFile.Suffix, StringComparison.OrdinalIgnoreCase));
        if (found is not [string only])
        {
            throw bytes.Question("A header holds no beats; name the record's annotation file instead.");
        }

        BeatFile file = Beats(bytes, WfdbAnnotations.Read(only, options.RateHz), only);
        file.Note($"The beats are those of '{Printable.Of(Path.GetFileName(only))}'.");
        return file;
    }

    private static BeatFile Beats(FileBytes bytes, WfdbAnnotations annotations, string path)
    {
        var file = new BeatFile(bytes, "WFDB annotations") { MainPath = path };
        foreach (Annotation annotation in annotations.All)
        {
            if (annotation.Label is { } label)
            {
                file.Add(annotation.Seconds, label);
            }
            else if (annotation.BreaksSeries)
            {
                file.Break();
            }
        }

        if (annotations.IsCutShort)
        {
            file.Note("The annotations are cut short; those that are there are used.");
        }

        return file.Beats.Count > 0 ? file : throw bytes.Fault("These WFDB annotations mark no beats.");
    }
}
