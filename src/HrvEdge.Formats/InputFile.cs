using HrvEdge.Formats.Edf;
using HrvEdge.Formats.Plux;
using HrvEdge.Formats.Text;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Formats;

/// <summary>An open file: either a <see cref="Waveforms.WaveformFile"/> or a <see cref="Beats.BeatFile"/>.</summary>
internal abstract class InputFile(FileBytes bytes, string format) : IDisposable
{
    // Each gives null unless the content is its own, and those with the surest marks come first.
    private static readonly Func<FileBytes, InputOptions, InputFile?>[] Formats =
    [
        (bytes, options) => AddedFormat?.Invoke(bytes, options),
        EdfFile.TryOpen,
        OpenSignalsHdf5.TryOpen,
        WfdbFiles.TryOpen,
        TextFiles.TryOpen,
    ];

    private readonly List<string> _notes = [];

    public FileBytes Bytes { get; } = bytes;

    /// <summary>The format's name, for people.</summary>
    public string Format { get; } = format;

    /// <summary>The one path that stands for it, where a recording can be opened by several.</summary>
    public string MainPath { get; init; } = bytes.Path;

    /// <summary>The local time of the first sample or beat, where the file states it.</summary>
    public DateTime? StartTime { get; init; }

    /// <summary>Null unless HrvEdge recorded it.</summary>
    public RecordedRun? Run { get; init; }

    /// <summary>What was assumed or left out so far, a sentence each.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Opens HrvEdge's own recordings, which a later project defines.</summary>
    protected static Func<FileBytes, InputOptions, InputFile?>? AddedFormat { get; set; }

    protected virtual IEnumerable<string> Paths => [Bytes.Path];

    /// <summary>Opens a file of any known format, or standard input for <c>-</c>.</summary>
    public static InputFile Open(string path, InputOptions options)
    {
        FileBytes bytes = FileBytes.Open(WfdbFiles.HeaderOfRecordName(path) ?? path);
        try
        {
            RefuseForeign(bytes);
            return Formats.Select(open => open(bytes, options)).FirstOrDefault(file => file is not null)
                ?? throw bytes.Fault(
                    "It is neither text, EDF, BDF, OpenSignals HDF5 nor WFDB with its .hea file beside it.");
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    public void Note(string sentence)
    {
        if (!_notes.Contains(sentence))
        {
            _notes.Add(sentence);
        }
    }

    /// <summary>Whether a path leads to this file, or to another that holds part of the same recording.</summary>
    public bool IsReadFrom(string path) =>
        File.Exists(path) && Paths.Any(own => File.Exists(own) && Target(own) == Target(path));

    public virtual void Dispose() => Bytes.Dispose();

    private static string Target(string path) =>
        File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);

    private static void RefuseForeign(FileBytes bytes)
    {
        ReadOnlySpan<byte> head = bytes.Head;
        string? sentence =
            head.IsEmpty ? "It is empty."
            : head.StartsWith("PK\u0003\u0004"u8)
                ? "It is a zip archive or a workbook; unpack it, or save the sheet as CSV."
            : head is [0x1F, 0x8B, 8, ..]
                ? "It is compressed with gzip; unpack it, or pipe it in from zcat with - as the file."
            : head is [0xD0, 0xCF, 0x11, 0xE0, ..] ? "It is an Excel workbook; save the sheet as CSV."
            : head.StartsWith("%PDF-"u8)
                ? "It is a PDF document, which holds a picture of the signal at best; export the data as CSV."
            : null;
        if (sentence is not null)
        {
            throw bytes.Fault(sentence);
        }
    }
}
